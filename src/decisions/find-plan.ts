import type { PlanInput } from "../input/plan-input.ts";
import { makePlan } from "../planning/make-plan.ts";
import type { PlanningOptions } from "../planning/options.ts";
import type { Outcome } from "../planning/plan.ts";

/** The one way from a valid input to its outcome. It throws as `makePlan` does. */
export async function findPlan(input: PlanInput, options: PlanningOptions = {}): Promise<Outcome> {
  return makePlan(input, options);
}
