import type { Summary } from "../../job/summary.ts";
import type { Bucket } from "../../pipeline/bucket.ts";
import { sha256 } from "../../pipeline/fingerprint.ts";
import { NIGHT_RECORD, nightFolder, runFolder, SUMMARY } from "../../pipeline/keys.ts";
import { describeAge } from "../../pipeline/notice.ts";
import { quote } from "../../tables/messages/wording.ts";
import { EXIT_CODE, UsageError } from "../exit.ts";
import { printOutcome } from "../outcome.ts";
import { writeOutputFolder } from "../output-folder.ts";
import { printMessages } from "../terminal.ts";
import { type BucketFlags, checkNetworkName, withBucket } from "./connection.ts";
import { exitCodeOf, printStatus, requireStatus, warnOfNewerFiles } from "./network-status.ts";

interface FetchFlags extends BucketFlags {
  readonly out: string;
  readonly date?: string;
  readonly run?: string;
}

export async function run(network: string, flags: FetchFlags): Promise<number> {
  const { out, date, run: runId } = flags;
  checkNetworkName(network);
  if (date !== undefined && !/^\d{4}-\d\d-\d\d$/.test(date)) {
    throw new UsageError(`--date is ${quote(date)}; expected YYYY-MM-DD`);
  }
  if (runId !== undefined && !/^[\da-f]+$/.test(runId)) {
    throw new UsageError(`--run is ${quote(runId)}; expected a run id, as "laneflow status" shows it`);
  }

  return withBucket(flags, async (bucket) => {
    if (runId !== undefined) return fetchFolder(bucket, runFolder(network, runId), out);
    if (date !== undefined) {
      const code = await fetchFolder(bucket, nightFolder(network, date), out);
      const record = await bucket.read(nightFolder(network, date) + NIGHT_RECORD);
      const hours: number | null | undefined = record && JSON.parse(record.text).inputs_age_hours;
      if (typeof hours === "number") printMessages([{ severity: "note", text: describeAge(hours) }]);
      return code;
    }

    const status = await requireStatus(bucket, network);
    if (status.latest === null) {
      printStatus(status);
      printMessages([{ severity: "error", text: `${quote(network)} has no plan yet; nothing was downloaded.` }]);
      return exitCodeOf(status);
    }
    // From the run's own folder, which cannot change under the download as latest/ can.
    const code = await fetchFolder(bucket, status.latest.folder, out);
    if (status.state !== "optimal") {
      const text = `This plan is from ${status.latest.published_at}. A later attempt is ${status.state}: ${status.reason}`;
      printMessages([{ severity: "warning", text }]);
    }
    await warnOfNewerFiles(bucket, status);
    return code;
  });
}

/** Downloads the files that a folder's summary lists, prints the outcome, and returns its exit code. */
export async function fetchFolder(bucket: Bucket, folder: string, out: string): Promise<number> {
  const stored = await bucket.read(folder + SUMMARY);
  if (stored === undefined) throw new UsageError(`there is no finished run in s3://${bucket.name}/${folder}`);
  const summary: Summary = JSON.parse(stored.text);
  if (summary.format !== 1) throw new Error(`${folder}${SUMMARY} is in a format that this version cannot read`);
  const objects = await bucket.files(folder);

  const { notices } = await writeOutputFolder(out, async (sink) => {
    for (const [name, digest] of Object.entries(summary.outputs)) {
      const object = objects.find((found) => found.name === name);
      const download = object && (await bucket.open(object));
      const chunks: Uint8Array[] = (await download?.body.toArray()) ?? [];
      if (download === undefined || (await sha256(chunks)) !== digest.sha256) {
        const fault = download ? "does not match its checksum" : "is missing";
        throw new Error(`${folder}${name} ${fault}; ${out} was left as it was`);
      }
      await sink.write(name, chunks);
    }
    await sink.write(SUMMARY, [Buffer.from(stored.text)]);
  });
  printOutcome(summary, out);
  printMessages(notices);
  return EXIT_CODE[summary.status];
}
