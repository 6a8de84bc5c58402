/**
 * The proof of optimality. Give every node a price, and every arc the reduced cost cost + price(tail) − price(head). A
 * feasible flow is optimal if no arc with a negative one can carry more, and no arc with a positive one can carry less:
 * any other feasible flow then differs from it only by moves that cost something (linear programming duality). It does
 * not matter where the prices came from.
 */
import type { Amounts } from "../planning/amounts.ts";
import { minus, plus, times, type Whole } from "../planning/whole.ts";
import type { Decimal } from "../tables/decimal.ts";
import type { Conditions } from "./conditions.ts";

export interface PricedFlow {
  /** By arc; feasible. */
  readonly flow: Amounts;
  /** By node. */
  readonly price: Amounts;
}

export function reducedCost({ network, cost }: Conditions, price: Amounts, arc: number): Whole {
  return plus(cost(arc), minus(price.get(network.tail[arc]), price.get(network.head[arc])));
}

/** The most that the prices say a unit could gain on any arc. Zero proves the flow optimal. */
export function largestGain(conditions: Conditions, { flow, price }: PricedFlow): Whole {
  const { lower, upper } = conditions.network;
  let largest: Whole = 0;
  for (let arc = 0; arc < flow.length; arc++) {
    const reduced = reducedCost(conditions, price, arc);
    if (reduced > largest && flow.get(arc) > lower.get(arc)) largest = reduced;
    else if (-reduced > largest && flow.get(arc) < upper.get(arc)) largest = minus(0, reduced);
  }
  return largest;
}

export function totalCost({ cost, costPlaces }: Conditions, flow: Amounts): Decimal {
  let total: Whole = 0;
  for (let arc = 0; arc < flow.length; arc++) {
    if (flow.units[arc] !== 0) total = plus(total, times(flow.get(arc), cost(arc)));
  }
  return { units: BigInt(total), places: flow.places + costPlaces };
}
