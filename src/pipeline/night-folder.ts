/** What a night's folder holds. */
import { hasPlan, type Summary } from "../job/summary.ts";
import { renderReport } from "../report/render-report.ts";
import type { Bucket } from "./bucket.ts";
import { sha256 } from "./fingerprint.ts";
import { type Contents, runContents } from "./folders.ts";
import { NIGHT_RECORD, nightFolder, REPORT, SUMMARY } from "./keys.ts";
import { inputsAgeHours } from "./notice.ts";
import { Attempt } from "./status.ts";

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Whether a request for this night still has something to do. A night's plan is never replaced. */
export async function isNightOpen(
  bucket: Bucket,
  { network, date, redo }: { network: string; date: string; redo?: boolean | undefined },
): Promise<boolean> {
  const stored = await bucket.read(nightFolder(network, date) + SUMMARY);
  return redo ? stored !== undefined && !hasPlan(JSON.parse(stored.text).status) : stored === undefined;
}

/** Undefined until the night's folder is whole. */
export async function readNightRecord(bucket: Bucket, network: string, date: string): Promise<Attempt | undefined> {
  const folder = nightFolder(network, date);
  // In this order, since a folder that is being replaced loses its summary before it gets its record.
  const record = await bucket.read(folder + NIGHT_RECORD);
  return record && (await bucket.read(folder + SUMMARY)) && Attempt.parse(JSON.parse(record.text));
}

/** A night without a run gets a report and a summary that say why. */
export async function nightContents(bucket: Bucket, network: string, attempt: Attempt): Promise<Contents> {
  const record = json({ format: 1, network, ...attempt, inputs_age_hours: inputsAgeHours(attempt) });
  if (attempt.folder !== null)
    return { ...(await runContents(bucket, attempt.folder)), written: [[NIGHT_RECORD, record]] };
  const summary = summaryWithoutRun(attempt);
  const report = await renderReport({ name: network, summary });
  const digest = { sha256: await sha256([Buffer.from(report)]), bytes: Buffer.byteLength(report) };
  return {
    copied: [],
    written: [
      [NIGHT_RECORD, record],
      [REPORT, report],
    ],
    summary: json({ ...summary, outputs: { [REPORT]: digest } }),
  };
}

function summaryWithoutRun({ state, reason, messages }: Attempt): Summary {
  return {
    format: 1,
    status: state === "failed" ? "failed" : "invalid",
    headline: reason,
    form: null,
    total_cost: null,
    unmet_demand: null,
    messages,
    inputs: {},
    outputs: {},
  };
}
