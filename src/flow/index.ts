export { DeadlineError, ExactRangeError, InvalidProblemError } from "./errors.ts";
export type * from "./problem.ts";
export { MAX_COST, MAX_QUANTITY } from "./range.ts";
