/** From valid input to an outcome: build, solve, explain. */
import { checkpoint } from "../exact/checkpoint.ts";
import type { PlanInput } from "../input/plan-input.ts";
import { explain } from "./explain.ts";
import { buildModel } from "./model.ts";
import { withMessages } from "./notices.ts";
import type { PlanningOptions } from "./options.ts";
import type { Outcome } from "./plan.ts";
import { solveModel } from "./solving/solve-model.ts";
import { refusal } from "./solving/unrepresentable.ts";

/**
 * Plans one product in one period. Throws an `UnrepresentableError` for numbers out of range, and a `DeadlineError`
 * when time runs out.
 */
export function planNetwork(input: PlanInput, options: PlanningOptions = {}): Outcome {
  checkpoint(options, "building the network");
  try {
    const model = buildModel(input, { arrays: options.arrays });
    const findings = solveModel(model, options, (solution) => explain(model, solution, options));
    return withMessages(input, findings);
  } catch (error) {
    throw refusal(input, error);
  }
}
