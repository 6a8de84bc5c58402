/** One run: read, plan, write. The command line and the pipeline both come through here. */
import { type Changes, changesSince } from "../compare/changes.ts";
import { changesCsv } from "../compare/changes-csv.ts";
import { findPlan } from "../decisions/find-plan.ts";
import { checkpoint } from "../exact/checkpoint.ts";
import { DeadlineError, TooLargeError } from "../flow/index.ts";
import type { FileDescription } from "../input/file-description.ts";
import { isWorkbookName } from "../input/file-names.ts";
import type { PlanInput } from "../input/plan-input.ts";
import { readInput } from "../input/read-input.ts";
import { OUTPUT_FILES } from "../output/file-names.ts";
import { outputDialect, PlanTables } from "../output/plan-tables.ts";
import type { Outcome } from "../planning/plan.ts";
import { UnrepresentableError } from "../planning/solving/unrepresentable.ts";
import { renderReport } from "../report/render-report.ts";
import type { Message } from "../tables/messages/message.ts";
import type { Job } from "./job.ts";
import type { PlanWorkbook } from "./plan-workbook.ts";
import { RunFiles } from "./run-files.ts";
import { summarizeOutcome, summarizeRefusal, type Verdict } from "./summarize.ts";
import type { Summary } from "./summary.ts";

/** How far a run came. */
interface Result {
  readonly verdict: Verdict;
  readonly inputs: Summary["inputs"];
  readonly readings?: readonly FileDescription[];
  readonly input?: PlanInput;
  readonly outcome?: Outcome;
}

/**
 * Bad input, a passed deadline and faults of Laneflow's own all end in a summary. Only a fault of a source file or of
 * the sink is thrown, since trying again may help. The run's files are those that the summary lists: a run that fails
 * while writing may have handed others to the sink.
 */
export async function runJob(job: Job): Promise<Summary> {
  return (await performJob(job)).summary;
}

/** `runJob`, for a caller that wants the plan in memory too. */
export async function performJob(job: Job): Promise<{ summary: Summary } & Pick<Result, "input" | "outcome">> {
  const files = new RunFiles(job.sink);
  const warnings: Message[] = [];
  const warn = (text: string, error: unknown): undefined => {
    warnings.push({ severity: "warning", text: `${text}: ${reasonOf(error)}` });
  };

  let result = await readAndPlan(job, files);
  let changes = await compareWithPrevious(job, files, result).catch((error: unknown) =>
    warn("The plan was not compared with the previous one", error),
  );
  files.throwStorageFault();
  let workbook = await beginWorkbook(files, result);
  try {
    await writeTables(job, files, result, changes);
  } catch (error) {
    files.throwStorageFault();
    files.written.clear();
    changes = workbook = undefined;
    result = { verdict: summarizeFault(error, [], job), inputs: result.inputs };
  }

  const { verdict, inputs, readings, input, outcome } = result;
  const summarize = (): Omit<Summary, "outputs"> => ({
    ...verdict,
    messages: [...verdict.messages, ...warnings],
    inputs,
  });
  if (workbook) warnings.push(...(await workbook.writeTo(files, summarize())));
  const page = { name: job.name, files: [...files.written.keys(), OUTPUT_FILES.summary], readings };
  const report = await renderReport({ ...page, summary: summarize(), input, outcome, changes }).catch(
    (error: unknown) => warn(`${OUTPUT_FILES.report} could not be made`, error),
  );
  if (report) await files.write(OUTPUT_FILES.report, report);
  const summary = { ...summarize(), outputs: Object.fromEntries(files.written) };
  await files.write(OUTPUT_FILES.summary, `${JSON.stringify(summary, null, 2)}\n`);
  return { summary, input, outcome };
}

async function readAndPlan(job: Job, files: RunFiles): Promise<Result> {
  let inputs: Summary["inputs"] = {};
  let inputMessages: readonly Message[] = [];
  try {
    const { settings, deadline, onProgress, memory, engine } = job;
    const read = await readInput(files.watch(job.files), { settings, deadline, onProgress, memory });
    const { input, messages, readings, outOfMemory } = read;
    inputs = read.digests;
    inputMessages = messages;
    // More memory may yet plan the same files, so they are not at fault.
    if (!input) return { verdict: summarizeRefusal(outOfMemory ? "failed" : "invalid", messages), inputs, readings };
    const outcome = await findPlan(input, { deadline, onProgress, engine });
    return { verdict: summarizeOutcome(input, outcome, messages), inputs, readings, input, outcome };
  } catch (error) {
    return { verdict: summarizeFault(error, inputMessages, job), inputs };
  }
}

async function compareWithPrevious(
  { previous }: Job,
  files: RunFiles,
  { input, outcome }: Result,
): Promise<Changes | undefined> {
  if (!previous || !input || outcome?.status !== "optimal") return undefined;
  return changesSince(files.watch(previous), input, outcome);
}

/** From here on, the run's tables also go into plan.xlsx, if it is to have one. */
async function beginWorkbook(files: RunFiles, { input, inputs }: Result): Promise<PlanWorkbook | undefined> {
  if (!input || !(input.settings.workbook ?? Object.keys(inputs).some(isWorkbookName))) return undefined;
  const workbook = new (await import("./plan-workbook.ts")).PlanWorkbook(input);
  files.onChunk = (name, chunk) => workbook.copy(name, chunk);
  return workbook;
}

/** The long tables come first, under the deadline. Once the shipments are begun, the run finishes. */
async function writeTables(
  job: Job,
  files: RunFiles,
  { input, outcome }: Result,
  changes: Changes | undefined,
): Promise<void> {
  if (!input || !outcome) return;
  const tables = new PlanTables(input, { lendChunks: job.sink.borrowsChunks });
  if (outcome.status === "optimal") {
    const inTime = (): void => checkpoint(job, "writing the plan");
    await files.write(OUTPUT_FILES.lanePrices, tables.lanePrices(outcome), inTime);
    await files.write(OUTPUT_FILES.shadowPrices, tables.shadowPrices(outcome), inTime);
    const { shipments, causes } = outcome;
    if (shipments.stock) await files.write(OUTPUT_FILES.stock, tables.stock(shipments, shipments.stock), inTime);
    const openings = outcome.choices?.openings;
    if (openings) await files.write(OUTPUT_FILES.openings, tables.openings(openings), inTime);
    if (causes.length > 0) await files.write(OUTPUT_FILES.bottlenecks, tables.bottlenecks(causes), inTime);
    if (changes) await files.write(OUTPUT_FILES.changes, changesCsv(changes, outputDialect(input)), inTime);
    await files.write(OUTPUT_FILES.shipments, tables.shipments(shipments));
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
    // WebAssembly's limit is the same on every machine.
    const advice = error instanceof TooLargeError ? "More memory will not help: split the network." : memory?.advice;
    text = `The network does not fit in memory: ${error.message}. ${advice ?? ""}`.trim();
  }
  return summarizeRefusal("failed", [{ severity: "error", text }, ...inputMessages]);
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
