/** Runs `laneflow` with arguments. Starting Node costs more than most commands, so only the long run does it each time. */
import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { vi } from "vitest";
import { sized } from "./sized.ts";

const MAIN = new URL("../../src/cli/main.ts", import.meta.url);
const BUILT_MAIN = fileURLToPath(new URL("../../dist/src/cli/main.js", import.meta.url));

/** `env` takes the place of the whole environment. */
type Shell = { cwd?: string; env?: NodeJS.ProcessEnv };
type Ended = { status: number; stdout: string; stderr: string };

export function runScript(script: string, args: string[], shell: Shell = {}): Promise<Ended> {
  return new Promise((done, fail) => {
    execFile(process.execPath, [resolve(script), ...args], shell, (error, stdout, stderr) => {
      const status = error ? error.code : 0;
      if (typeof status === "number") done({ status, stdout, stderr });
      else fail(error);
    });
  });
}

/** The built command, in a process of its own. */
export const spawnCommand = (args: string[], shell?: Shell) => runScript(BUILT_MAIN, args, shell);

let runs = 0;

async function importCommand(args: string[], { cwd = ".", env = process.env }: Shell = {}): Promise<Ended> {
  const before = { argv: process.argv, env: process.env, exitCode: process.exitCode };
  const home = process.cwd();
  const listeners = process.stdout.listeners("error");
  const printed = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((chunk) => {
      printed[name] += chunk;
      return true;
    }),
  );
  try {
    process.chdir(cwd);
    Object.assign(process, { argv: [process.execPath, fileURLToPath(MAIN), ...args], env: { ...env }, exitCode: 0 });
    // A new query makes Node run the entry again, and none of what it imports.
    await import(`${MAIN}?${++runs}`);
    return { status: Number(process.exitCode), ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
    for (const listener of process.stdout.listeners("error")) {
      if (!listeners.includes(listener)) process.stdout.off("error", listener as () => void);
    }
    Object.assign(process, before);
    process.chdir(home);
  }
}

export const runCommand = sized(importCommand, spawnCommand);
