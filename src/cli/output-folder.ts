/**
 * A folder that always holds one run's files.
 *
 * A run is written to a hidden folder inside it, and moved into place only when it is whole. The earlier run's
 * summary.json goes first and the new one comes last, so a crash in between leaves no summary to vouch for the rest.
 * An earlier file is deleted only if its own summary proves it untouched, and an earlier plan only for a new plan.
 * Anything else that is in the way moves to `earlier-1`, `earlier-2` and so on.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { OutputSink } from "../job/job.ts";
import type { Summary } from "../job/summary.ts";
import { OUTPUT_FILES } from "../output/file-names.ts";
import type { Message } from "../tables/messages/message.ts";
import { listed } from "../tables/messages/wording.ts";
import { UsageError } from "./exit.ts";
import { folderFiles } from "./input-folder.ts";

const { summary: SUMMARY, shipments: SHIPMENTS } = OUTPUT_FILES;
const STAGE_NAME = /^\.laneflow-(\d+)-\w+$/;

const FOLDER_FAULTS: Readonly<Record<string, string>> = {
  EEXIST: "is a file, not a folder",
  ENOTDIR: "is inside a file, not a folder",
  EACCES: "may not be written to",
  EPERM: "may not be written to",
  EROFS: "is on a read-only disk",
};

/**
 * Lets `produce` write a run, summary.json included, and then puts it in `dir`. If `produce` throws, `dir` keeps what it
 * had. `notices` tell of files that were moved aside.
 */
export async function writeOutputFolder<T>(
  dir: string,
  produce: (sink: OutputSink) => Promise<T>,
): Promise<{ result: T; notices: Message[] }> {
  const stage = await createStage(dir);
  try {
    const leftovers = await findLeftoverStages(dir, stage);
    const result = await produce({
      borrowsChunks: true,
      async write(name, chunks) {
        if (name !== basename(name) || name.startsWith(".")) throw new Error(`"${name}" is not a plain file name`);
        await writeFile(join(stage, name), chunks);
      },
    });
    const interrupted = leftovers.some((leftover) => existsSync(join(leftover, SUMMARY)));
    const notices = await publish(dir, stage, interrupted);
    for (const leftover of leftovers) await rm(leftover, { recursive: true, force: true });
    return { result, notices };
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
}

async function createStage(dir: string): Promise<string> {
  if (dir === "") throw new UsageError("the output folder's name is empty");
  try {
    await mkdir(dir, { recursive: true });
    return await mkdtemp(join(dir, `.laneflow-${process.pid}-`));
  } catch (error) {
    const fault = FOLDER_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
    throw fault === undefined ? error : new UsageError(`${dir} ${fault}`);
  }
}

/** What killed runs left behind. A run that is still going keeps the folder to itself. */
async function findLeftoverStages(dir: string, own: string): Promise<string[]> {
  const stages = (await readdir(dir)).filter((name) => STAGE_NAME.test(name) && name !== basename(own));
  for (const name of stages) {
    const pid = Number(STAGE_NAME.exec(name)?.[1]);
    // In a container every run has the same process id, so our own proves nothing.
    if (pid !== process.pid && isRunning(pid)) {
      throw new UsageError(`another run is writing to ${dir}; if none is, delete ${join(dir, name)}`);
    }
  }
  return stages.map((name) => join(dir, name));
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

async function publish(dir: string, stage: string, interrupted: boolean): Promise<Message[]> {
  const rank = (name: string): number => [SHIPMENTS as string, SUMMARY].indexOf(name);
  const own = await readSummary(stage);
  if (!own) throw new Error(`the run wrote no ${SUMMARY}`);
  // A run that failed while writing leaves files that its summary does not list.
  const incoming = (await readdir(stage))
    .filter((name) => name === SUMMARY || own.outputs[name])
    .sort((a, b) => rank(a) - rank(b));
  const earlier = await readSummary(dir);
  const present = new Set(await readdir(dir));
  const outgoing = [...new Set([...incoming, ...Object.values(OUTPUT_FILES)])]
    .filter((name) => interrupted || name === SHIPMENTS || incoming.includes(name) || earlier?.outputs[name])
    .filter((name) => present.has(name))
    .sort((a, b) => rank(b) - rank(a));

  const planLost = earlier?.status === "optimal" && !incoming.includes(SHIPMENTS);
  const untouched = earlier && !planLost ? await asWritten(dir, outgoing, earlier) : [];
  const changed = outgoing.filter((name) => !untouched.includes(name));

  const aside = changed.length > 0 ? unusedAside(dir) : undefined;
  swap(dir, outgoing, aside ?? join(stage, ".replaced"), stage, incoming);
  if (!aside) return [];
  const text = planLost
    ? `This run has no plan, so the earlier plan was kept in ${aside}.`
    : `The earlier files were kept in ${aside}, since no run wrote what is in ${listed(changed)}.`;
  return [{ severity: "warning", text }];
}

function unusedAside(dir: string): string {
  let number = 1;
  while (existsSync(join(dir, `earlier-${number}`))) number++;
  return join(dir, `earlier-${number}`);
}

/** Renames only, and undone if one fails, as it does on Windows for a file that is open in Excel. */
function swap(
  dir: string,
  outgoing: readonly string[],
  aside: string,
  stage: string,
  incoming: readonly string[],
): void {
  const moves = [
    ...outgoing.map((name) => [join(dir, name), join(aside, name)]),
    ...incoming.map((name) => [join(stage, name), join(dir, name)]),
  ];
  mkdirSync(aside);
  let done = 0;
  try {
    for (; done < moves.length; done++) renameSync(moves[done][0], moves[done][1]);
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
    rmSync(aside, { recursive: true });
    throw new Error(
      `${dir} was left as it was, since a file in it could not be replaced; is one open in another program?`,
      { cause: error },
    );
  }
}

/** Undefined unless the folder has a summary.json of Laneflow's. */
async function readSummary(dir: string): Promise<Summary | undefined> {
  try {
    const summary = JSON.parse(await readFile(join(dir, SUMMARY), "utf8"));
    return summary.format === 1 && typeof summary.status === "string" && summary.outputs ? summary : undefined;
  } catch {
    return undefined;
  }
}

/** Those of `names` that are the summary itself, or have the bytes that it lists. */
async function asWritten(dir: string, names: readonly string[], summary: Summary): Promise<string[]> {
  const found: string[] = [SUMMARY];
  const scratch = new Uint8Array(1 << 20);
  for (const file of await folderFiles(dir)) {
    const digest = summary.outputs[file.name];
    if (!names.includes(file.name) || digest?.bytes !== file.size) continue;
    const hash = createHash("sha256");
    for await (const chunk of file.open(scratch)) hash.update(chunk);
    if (hash.digest("hex") === digest.sha256) found.push(file.name);
  }
  return found;
}
