/**
 * The best that can be done when no plan exists, in two solves of the relaxed model. The first ignores costs and keeps
 * as much as it can of the minimums, then of the demand that must be met, then of the rest. The flows that are just as
 * good are those that leave every arc with a non-zero reduced cost where it is, so the second solve fixes those arcs
 * and brings the costs back.
 */
import type { SolveOptions } from "../../flow/index.ts";
import { Amounts } from "../amounts.ts";
import { type Model, NONE } from "../model.ts";
import { type Network, type Optimum, type Solution, solveNetwork } from "../solve-network.ts";
import { minus } from "../whole.ts";

/** A cycle passes the outside at most once, so `waived` outweighs anything that it can be traded for. */
const WEIGHT = { kept: 1, optionalDemand: 1, requiredDemand: 2, invented: 3, waived: 5 };

export interface PartialFlow {
  /** A lane's flow is net of its waiver. */
  readonly flow: Amounts;
  /** A loop that lowers the cost without end. With one, rebates on unlimited lanes were left out of the search. */
  readonly loop: Int32Array | undefined;
}

export function partialFlow(relaxed: Model, cost: Float64Array, options: SolveOptions): PartialFlow {
  const network = mostDelivered(relaxed, options);
  const cheapest = solveNetwork(network, cost, options);
  const loop = cheapest.status === "unbounded" ? cheapest.cycle : undefined;
  const withoutRebates = (value: number, arc: number): number =>
    network.upper.units[arc] === Number.POSITIVE_INFINITY ? Math.max(0, value) : value;
  const { flow } = optimum(loop ? solveNetwork(network, cost.map(withoutRebates), options) : cheapest);

  const firstWaiver = flow.length - relaxed.waivableLanes.length;
  relaxed.waivableLanes.forEach((lane, i) => {
    const waived = flow.get(firstWaiver + i);
    flow.add(lane, (relaxed.network.lower as Amounts).units[lane] > 0 ? minus(0, waived) : waived);
  });
  return { flow, loop };
}

/** The relaxed network, narrowed to the flows that deliver most. */
function mostDelivered(relaxed: Model, options: SolveOptions): Network {
  const { network } = relaxed;
  const { tail, head } = network;
  const weight = new Float64Array(tail.length).fill(WEIGHT.waived, tail.length - relaxed.waivableLanes.length);
  relaxed.shortageArc.forEach((arc, row) => {
    if (arc !== NONE) weight[arc] = relaxed.mayGoShort[row] ? WEIGHT.optionalDemand : WEIGHT.requiredDemand;
  });
  for (const arc of relaxed.strayArc)
    if (arc !== NONE) weight[arc] = relaxed.form === "leq" ? WEIGHT.kept : WEIGHT.invented;

  const { flow, potential } = optimum(solveNetwork(network, weight, options));
  const lower = network.lower?.copy() ?? Amounts.filled(tail.length, flow.places);
  const upper = network.upper.copy();
  for (let arc = 0; arc < tail.length; arc++) {
    if (weight[arc] + potential[tail[arc]] === potential[head[arc]]) continue;
    lower.set(arc, flow.get(arc));
    upper.set(arc, flow.get(arc));
  }
  return { ...network, lower, upper };
}

function optimum(solution: Solution): Optimum {
  if (solution.status !== "optimal") throw new Error(`the relaxed network is ${solution.status}`);
  return solution;
}
