import type { Status } from "../job/summary.ts";

export const EXIT_CODE: Readonly<Record<Status, number>> = {
  optimal: 0,
  failed: 1,
  invalid: 2,
  infeasible: 3,
  unbounded: 4,
};

/** The user asked for something that cannot be done as asked. Shown without a stack trace; exit code 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
