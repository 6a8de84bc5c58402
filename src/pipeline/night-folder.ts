/** The files of a night that are not copied from a run. */
import type { Summary } from "../job/summary.ts";
import { OUTPUT_FILES } from "../output/file-names.ts";
import { renderReport } from "../report/render-report.ts";
import { sha256 } from "./fingerprint.ts";
import { NIGHT_RECORD, SUMMARY } from "./keys.ts";
import { inputsAgeHours } from "./notice.ts";
import type { Attempt } from "./status.ts";

const REPORT = OUTPUT_FILES.report;

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Contents by name, in the order of writing. A night without a run gets a report and a summary that say why. */
export async function nightFiles(network: string, attempt: Attempt): Promise<[string, string][]> {
  const record = json({ format: 1, network, ...attempt, inputs_age_hours: inputsAgeHours(attempt) });
  if (attempt.folder !== null) return [[NIGHT_RECORD, record]];
  const summary = summaryWithoutRun(attempt);
  const report = await renderReport({ name: network, summary });
  const digest = { sha256: await sha256([Buffer.from(report)]), bytes: Buffer.byteLength(report) };
  return [
    [NIGHT_RECORD, record],
    [REPORT, report],
    [SUMMARY, json({ ...summary, outputs: { [REPORT]: digest } })],
  ];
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
