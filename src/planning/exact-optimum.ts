/**
 * Finds an optimum for the costs as written, however many digits they have, starting from any feasible flow and prices.
 *
 * If no arc gains more than ε a unit, a loop gains at most nε, so an arc whose reduced cost is larger in size than that
 * is at the same bound in every optimum (Tardos, 1985). Reduced costs can therefore be clamped to just over nε, which
 * leaves room to express them in a unit far smaller than ε. Solving with those costs gives new prices whose ε is below
 * that unit. Costs are rounded up, so that no loop pays which does not pay in truth.
 *
 * The search only proposes: `largestGain` is the proof.
 */
import { ExactRangeError, type SolveOptions } from "../flow/index.ts";
import { Amounts } from "./amounts.ts";
import { canFall, canRise, type Network, solveNetwork, type Unbounded } from "./solve-network.ts";
import { floorDivide, minus, plus, times, type Whole, whole } from "./whole.ts";

export interface ExactProblem {
  readonly network: Network;
  cost(arc: number): Whole;
}

export interface PricedFlow {
  /** By arc; feasible. */
  readonly flow: Amounts;
  /** By node. */
  readonly price: Amounts;
}

/** The size of the largest cost in one search, and how it shrinks when a route of such costs is out of range. */
const LARGEST_CLAMP = 2 ** 42;
const CLAMP_DIVISOR = 16;

export function exactOptimum(problem: ExactProblem, start: PricedFlow, options: SolveOptions): PricedFlow | Unbounded {
  const nodeCount = start.price.length;
  let best = start;
  let clamp = LARGEST_CLAMP;
  for (let gain = largestGain(problem, best); gain !== 0; ) {
    // With less, a search would leave a gain as large as it found.
    if (clamp < 4 * nodeCount) throw new ExactRangeError("costs", "the network is too large to find the exact optimum");
    try {
      const next = refine(problem, best, times(gain, 2 * nodeCount), clamp, options);
      if ("cycle" in next) return next;
      best = next;
    } catch (error) {
      if (!(error instanceof ExactRangeError && error.of === "costs")) throw error;
      clamp /= CLAMP_DIVISOR;
      continue;
    }
    const earlier = gain;
    gain = largestGain(problem, best);
    if (gain >= earlier) throw new Error("the search for the exact optimum made no progress");
  }
  return best;
}

/** One search, in a unit that brings reduced costs of size `reach` within `largest`. */
function refine(
  problem: ExactProblem,
  { price }: PricedFlow,
  reach: Whole,
  largest: number,
  options: SolveOptions,
): PricedFlow | Unbounded {
  const unit = whole(BigInt(reach) / BigInt(largest) + 1n);
  const clamp = floorDivide(reach, unit) + 1;
  const cost = new Float64Array(problem.network.tail.length).map((_, arc) => {
    const roundedUp = 0 - floorDivide(minus(0, reducedCost(problem, price, arc)), unit);
    return Math.max(-clamp, Math.min(roundedUp, clamp));
  });
  const solution = solveNetwork(problem.network, cost, options);
  if (solution.status === "unbounded") return solution;
  if (solution.status === "infeasible") throw new Error("the search found no flow where there is one");
  const refined = Amounts.filled(price.length, price.places);
  for (let node = 0; node < price.length; node++) {
    refined.set(node, plus(price.get(node), times(solution.potential[node], unit)));
  }
  return { flow: solution.flow, price: refined };
}

export function reducedCost({ network, cost }: ExactProblem, price: Amounts, arc: number): Whole {
  return plus(cost(arc), minus(price.get(network.tail[arc]), price.get(network.head[arc])));
}

/**
 * The most that the prices say a unit could gain on any arc. Zero proves the flow optimal, wherever the prices came
 * from: any other feasible flow then differs from it only by moves that cost something (linear programming duality).
 */
export function largestGain(problem: ExactProblem, { flow, price }: PricedFlow): Whole {
  let largest: Whole = 0;
  for (let arc = 0; arc < flow.length; arc++) {
    const reduced = reducedCost(problem, price, arc);
    if (reduced > largest && canFall(problem.network, flow, arc)) largest = reduced;
    else if (-reduced > largest && canRise(problem.network, flow, arc)) largest = minus(0, reduced);
  }
  return largest;
}
