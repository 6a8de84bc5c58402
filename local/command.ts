/** What `npm start` and `npm run local` share as commands. */
import { EXIT_CODE, UsageError } from "../src/cli/exit.ts";
import { printMessages } from "../src/cli/terminal.ts";

/** Runs the command and sets the exit code, showing a fault without its stack. */
export async function main(command: () => Promise<number>): Promise<void> {
  try {
    process.exitCode = await command();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    printMessages([{ severity: "error", text: message }]);
    const misuse = error instanceof UsageError || code?.startsWith("ERR_PARSE_ARGS");
    process.exitCode = misuse ? EXIT_CODE.invalid : EXIT_CODE.failed;
  }
}

/** Shows the handlers' faults; with LANEFLOW_DEBUG, their whole logs. */
export function printFaults(line: string): void {
  if (process.env.LANEFLOW_DEBUG || line.includes('"level":"ERROR"')) console.error(line);
}
