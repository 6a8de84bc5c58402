import type { Status } from "../job/summary/summary.ts";

export const EXIT_CODE: Readonly<Record<Status, number>> = {
  optimal: 0,
  feasible: 0,
  failed: 1,
  invalid: 2,
  infeasible: 3,
  unbounded: 4,
};

const FAULTS = "1 internal or service failure, 2 bad input or usage";
const OUTCOMES = `0 a plan, ${FAULTS},\n3 infeasible, 4 unbounded.`;

/** The commands whose exit code says more than whether they worked. */
const EXIT_HELP: Readonly<Record<string, string>> = {
  laneflow: `0 success, ${FAULTS}.\nEach command's help lists any others.`,
  plan: OUTCOMES,
  stress: OUTCOMES,
  solve: OUTCOMES,
  fetch: OUTCOMES,
  verify: `0 feasible, and optimal unless it says what is not proved,\n${FAULTS},\n3 not feasible, 4 unbounded, 5 feasible but not optimal.`,
  submit: `0 success, ${FAULTS};\nwith --wait also 3 infeasible, 4 unbounded.`,
  redo: `0 success, ${FAULTS};\nwith --wait also 3 infeasible, 4 unbounded.`,
};

export function exitCodeHelp(command: string): string {
  return `\nExit codes: ${EXIT_HELP[command] ?? `0 success, ${FAULTS}.`}`;
}

/** The user asked for something that cannot be done as asked. Shown without a stack trace; exit code 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
