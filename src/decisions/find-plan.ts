import type { PlanInput } from "../input/plan-input.ts";
import { makePlan } from "../planning/make-plan.ts";
import type { PlanningOptions } from "../planning/options.ts";
import type { Outcome } from "../planning/plan.ts";

/** The one way from a valid input to its outcome. It throws as `makePlan` does, and without `decide` loads nothing more. */
export async function findPlan(input: PlanInput, options: PlanningOptions = {}): Promise<Outcome> {
  if (!input.settings.decide?.length) return makePlan(input, options);
  const { decide } = await import("./decide.ts");
  const { deadline, engine, onProgress } = options;
  return decide(input, { deadline, engine, onProgress });
}
