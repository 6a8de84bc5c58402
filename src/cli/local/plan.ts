import { basename, resolve } from "node:path";
import type { SolveOptions } from "../../flow/index.ts";
import { runJob } from "../../job/run-job.ts";
import { PlanFileError } from "../../stored/plan-file-error.ts";
import type { SourceFile } from "../../tables/bytes/source.ts";
import { EXIT_CODE } from "../exit.ts";
import { flagSettings, folderFiles, type SettingFlags } from "../input-folder.ts";
import { printOutcome } from "../outcome.ts";
import { writeOutputFolder } from "../output-folder.ts";
import { printMessages, withProgress } from "../terminal.ts";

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
    previous: flags.previous === undefined ? undefined : await previousFiles(flags.previous),
    engine: flags.engine,
  };
  const { result: summary, notices } = await writeOutputFolder(flags.out, (sink) =>
    withProgress((onProgress) => runJob({ ...job, sink, onProgress })),
  );
  printOutcome(summary, flags.out);
  printMessages(notices);
  return EXIT_CODE[summary.status];
}

/** A previous plan that is missing, as on a first night, or cannot be read costs the comparison and no more. */
async function previousFiles(dir: string): Promise<SourceFile[]> {
  const files = await folderFiles(dir).catch(() => []);
  return files.map((file) => ({
    ...file,
    async *open(scratch) {
      try {
        yield* file.open(scratch);
      } catch (error) {
        throw new PlanFileError(`${file.name} cannot be read (${(error as Error).message})`);
      }
    },
  }));
}
