import { basename, resolve } from "node:path";
import type { SolveOptions } from "../flow/index.ts";
import { runJob } from "../job/run-job.ts";
import { EXIT_CODE } from "./exit.ts";
import { flagSettings, folderFiles, type SettingFlags } from "./input-folder.ts";
import { printOutcome } from "./outcome.ts";
import { writeOutputFolder } from "./output-folder.ts";
import { printMessages, withProgress } from "./terminal.ts";

interface PlanFlags extends SettingFlags {
  readonly out: string;
  readonly previous?: string;
  readonly engine?: SolveOptions["engine"];
}

export async function run(dir: string, flags: PlanFlags): Promise<number> {
  const job = {
    name: basename(resolve(dir)),
    files: await folderFiles(dir),
    settings: flagSettings(flags),
    engine: flags.engine,
  };
  const { result: summary, notices } = await writeOutputFolder(flags.out, (sink) =>
    withProgress((onProgress) => runJob({ ...job, sink, onProgress })),
  );
  printOutcome(summary, flags.out);
  printMessages(notices);
  return EXIT_CODE[summary.status];
}
