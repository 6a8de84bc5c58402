import { hasPlan } from "../../job/summary/summary.ts";
import { readNightRecord } from "../../pipeline/nights/night-folder.ts";
import { askForRedo } from "../../pipeline/nights/redo.ts";
import { type Bucket, inBatches } from "../../pipeline/storage/bucket.ts";
import { nightsFolder } from "../../pipeline/storage/keys.ts";
import { poll } from "../../pipeline/uploads/await-outcome.ts";
import { uploadedNetworks } from "../../pipeline/uploads/listing.ts";
import { listed, quote } from "../../tables/messages/wording.ts";
import { UsageError } from "../exit.ts";
import { printLines } from "../terminal.ts";
import { type BucketFlags, checkDate, checkNetworkName, timeoutSeconds, withBucket } from "./connection.ts";
import { exitCodeOf, printStatus, requireNetwork } from "./network-status.ts";

interface RedoFlags extends BucketFlags {
  readonly date?: string;
  readonly wait?: boolean;
  readonly timeout: string;
}

export async function run(only: string | undefined, flags: RedoFlags): Promise<number> {
  if (only !== undefined) checkNetworkName(only);
  checkDate(flags.date);
  const deadline = Date.now() + timeoutSeconds(flags.timeout) * 1000;
  return withBucket(flags, async (bucket) => {
    if (only !== undefined) {
      const { status, pending } = await requireNetwork(bucket, only);
      if (status?.state === "retired" && !pending)
        throw new UsageError(`${quote(only)} is retired; upload its files first`);
    }
    const networks = only === undefined ? await uploadedNetworks(bucket) : [only];
    const date = flags.date ?? (await lastNight(bucket, networks));
    if (date === undefined) throw new UsageError("there has been no night yet");
    const records = await inBatches(networks, (network) => readNightRecord(bucket, network, date));
    if (!records.some(Boolean)) throw new UsageError(`the night of ${date} has no outcome to redo`);
    const failed = records.flatMap((record, index) =>
      record && !hasPlan(record.state) ? [{ network: networks[index], before: record.updated_at }] : [],
    );
    if (failed.length === 0) {
      printLines([`The night of ${date} has its ${only === undefined ? "plans" : "plan"}; there is nothing to redo.`]);
      return 0;
    }

    await inBatches(failed, ({ network }) => askForRedo(bucket, network, date));
    printLines([`The night of ${date} will be planned again for ${listed(failed.map(({ network }) => network))}.`]);
    let code = 0;
    for (const { network, before } of flags.wait ? failed : []) {
      const outcome = await poll((deadline - Date.now()) / 1000, async () => {
        const record = await readNightRecord(bucket, network, date);
        return record?.updated_at === before ? undefined : record;
      });
      if (outcome === undefined) throw new Error(`no outcome after ${flags.timeout} s; "laneflow status" will show it`);
      printLines(["", `${network}:`]);
      printStatus(outcome);
      code ||= exitCodeOf(outcome.state);
    }
    return code;
  });
}

async function lastNight(bucket: Bucket, networks: readonly string[]): Promise<string | undefined> {
  const dates = await inBatches(networks, (network) => bucket.folders(nightsFolder(network)));
  return dates
    .flat()
    .filter((name) => /^\d{4}-\d\d-\d\d$/.test(name))
    .sort()
    .at(-1);
}
