/** What a night's folder holds. */
import { hasPlan, type Summary } from "../../job/summary/summary.ts";
import { renderReport } from "../../report/render-report.ts";
import { inputsAgeHours } from "../notice.ts";
import { datedRun, inputStamp, json, withReport } from "../runs/dated.ts";
import type { Bucket } from "../storage/bucket.ts";
import type { Contents } from "../storage/folders.ts";
import { NIGHT_RECORD, nightFolder, SUMMARY } from "../storage/keys.ts";
import { Attempt } from "../storage/status.ts";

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

/** A night without a run gets a report and a summary that say why. `reused`: its plan had been published before. */
export async function nightContents(
  bucket: Bucket,
  network: string,
  attempt: Attempt,
  reused = false,
): Promise<Contents> {
  const hours = inputsAgeHours(attempt);
  const record = json({ format: 1, network, ...attempt, inputs_age_hours: hours });
  const stamp = { ...inputStamp(attempt), night: attempt.night, inputsAgeHours: hours, reused };
  const summary = summaryWithoutRun(attempt);
  const contents =
    attempt.folder === null
      ? await withReport(summary, await renderReport({ name: network, summary }), stamp)
      : await datedRun(bucket, attempt.folder, stamp);
  return { ...contents, written: [[NIGHT_RECORD, record], ...contents.written] };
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
