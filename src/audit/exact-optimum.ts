/**
 * Finds an optimum for the costs as written, however many digits they have, starting from any feasible flow and prices.
 *
 * If no arc gains more than ε a unit, a loop gains at most nε, so an arc whose reduced cost is larger in size than that
 * is at the same bound in every optimum (Tardos, 1985). Reduced costs can therefore be clamped to just over nε, which
 * leaves room to express them in a unit far smaller than ε. Solving with those costs gives new prices whose ε is below
 * that unit. Costs are rounded up, so that no loop pays which does not pay in truth.
 *
 * The search only proposes: the caller checks the flow, and `largestGain` the prices.
 */
import { ExactRangeError, type SolveOptions } from "../flow/index.ts";
import { Amounts } from "../planning/amounts.ts";
import { solveNetwork } from "../planning/solve-network.ts";
import { plus, times, type Whole, whole } from "../planning/whole.ts";
import type { Conditions } from "./conditions.ts";
import { largestGain, type PricedFlow, reducedCost } from "./optimality.ts";

/** The size of the largest cost in one search. */
const CLAMP = 2 ** 42;

export function exactOptimum(
  conditions: Conditions,
  start: PricedFlow,
  options: SolveOptions,
): PricedFlow | "unbounded" {
  const { network } = conditions;
  let best = start;
  for (let gain = largestGain(conditions, best); gain !== 0; ) {
    const reach = BigInt(gain) * BigInt(2 * network.supply.length);
    const unit = whole(reach / BigInt(CLAMP) + 1n);
    const clamp = Number(reach / BigInt(unit)) + 1;
    const cost = new Float64Array(network.tail.length).map((_, arc) => {
      return Math.max(-clamp, Math.min(divideUp(reducedCost(conditions, best.price, arc), unit), clamp));
    });
    const solution = solveNetwork(network, cost, options);
    if (solution.status === "unbounded") return "unbounded";
    if (solution.status === "infeasible") throw new Error("the search found no flow where there is one");
    const price = Amounts.filled(best.price.length, best.price.places);
    for (let node = 0; node < price.length; node++) {
      price.set(node, plus(best.price.get(node), times(solution.potential[node], unit)));
    }
    best = { flow: solution.flow, price };
    const earlier = gain;
    gain = largestGain(conditions, best);
    if (gain >= earlier) throw new ExactRangeError("costs", "the costs have too many digits to find the exact optimum");
  }
  return best;
}

function divideUp(value: Whole, unit: Whole): number {
  if (unit === 1) return Number(value);
  const [dividend, divisor] = [BigInt(value), BigInt(unit)];
  return Number(dividend / divisor + (dividend % divisor > 0n ? 1n : 0n));
}
