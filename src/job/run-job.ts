/** One run: read, plan, write. The command line and the pipeline both come through here. */
import { DeadlineError, TooLargeError } from "../flow/index.ts";
import type { PlanInput } from "../input/plan-input.ts";
import { readInput } from "../input/read-input.ts";
import { OUTPUT_FILES } from "../output/file-names.ts";
import { PlanTables } from "../output/plan-tables.ts";
import { checkpoint } from "../planning/checkpoint.ts";
import type { Outcome } from "../planning/plan.ts";
import { planNetwork } from "../planning/plan-network.ts";
import { UnrepresentableError } from "../planning/unrepresentable.ts";
import { renderReport } from "../report/render-report.ts";
import type { Message } from "../tables/message.ts";
import type { Job } from "./job.ts";
import { RunFiles } from "./run-files.ts";
import { summarizeOutcome, summarizeRefusal, type Verdict } from "./summarize.ts";
import type { Summary } from "./summary.ts";

/** How far a run came. */
export interface Result {
  readonly verdict: Verdict;
  readonly inputs: Summary["inputs"];
  readonly input?: PlanInput;
  readonly outcome?: Outcome;
}

/**
 * Bad input, a passed deadline and faults of Laneflow's own all end in a summary. Only a fault of a source file or of
 * the sink is thrown, since trying again may help. The run's files are those that the summary lists: a run that fails
 * while writing may have handed others to the sink.
 */
export async function runJob(job: Job): Promise<Summary> {
  const files = new RunFiles(job.sink);
  let result = await readAndPlan({ ...job, files: files.watch(job.files) });
  files.throwStorageFault();
  try {
    await writeTables(job, files, result);
  } catch (error) {
    files.throwStorageFault();
    files.written.clear();
    result = { verdict: summarizeFault(error, [], job), inputs: result.inputs };
  }
  const { verdict, inputs, input, outcome } = result;
  const messages = [...verdict.messages];
  const summary = { ...verdict, messages, inputs };
  const report = await renderReport({ name: job.name, summary, input, outcome }).catch((error: unknown) => {
    messages.push({ severity: "warning", text: `${OUTPUT_FILES.report} could not be made: ${reasonOf(error)}` });
  });
  if (report) await files.write(OUTPUT_FILES.report, report);
  const complete = { ...summary, outputs: Object.fromEntries(files.written) };
  await files.write(OUTPUT_FILES.summary, `${JSON.stringify(complete, null, 2)}\n`);
  return complete;
}

/** Never throws. */
export async function readAndPlan(job: Omit<Job, "sink">): Promise<Result> {
  let inputs: Summary["inputs"] = {};
  let inputMessages: readonly Message[] = [];
  try {
    const { settings, deadline, onProgress, memory, engine } = job;
    const { input, messages, digests } = await readInput(job.files, { settings, deadline, onProgress, memory });
    inputs = digests;
    inputMessages = messages;
    if (!input) return { verdict: summarizeRefusal("invalid", messages), inputs };
    const outcome = planNetwork(input, { deadline, onProgress, engine });
    return { verdict: summarizeOutcome(input, outcome, messages), inputs, input, outcome };
  } catch (error) {
    return { verdict: summarizeFault(error, inputMessages, job), inputs };
  }
}

/** The long tables come first, under the deadline. Once the shipments are begun, the run finishes. */
async function writeTables(job: Job, files: RunFiles, { input, outcome }: Result): Promise<void> {
  if (!input || !outcome) return;
  const tables = new PlanTables(input);
  if (outcome.status === "optimal") {
    const inTime = (): void => checkpoint(job, "writing the plan");
    await files.write(OUTPUT_FILES.lanePrices, tables.lanePrices(outcome), inTime);
    await files.write(OUTPUT_FILES.shadowPrices, tables.shadowPrices(outcome), inTime);
    await files.write(OUTPUT_FILES.shipments, tables.shipments(outcome.shipments));
  } else if (outcome.status === "infeasible") {
    await files.write(OUTPUT_FILES.bottlenecks, tables.bottlenecks(outcome.causes));
    await files.write(OUTPUT_FILES.partialShipments, tables.shipments(outcome.partial));
  }
}

function summarizeFault(error: unknown, inputMessages: readonly Message[], { memory }: Pick<Job, "memory">): Verdict {
  if (error instanceof UnrepresentableError) return summarizeRefusal("invalid", [error.detail, ...inputMessages]);
  let text = `Laneflow met a fault of its own: ${reasonOf(error)}. Please report it, with the input if you can.`;
  if (error instanceof DeadlineError) text = `The time limit was reached before the plan was ready: ${error.message}.`;
  if (error instanceof TooLargeError || (error instanceof RangeError && /allocat/i.test(error.message))) {
    text = `The network does not fit in memory: ${error.message}. ${memory?.advice ?? ""}`.trim();
  }
  return summarizeRefusal("failed", [{ severity: "error", text }, ...inputMessages]);
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
