/**
 * From an optimum for rounded costs to one for the costs as written, with prices that agree with it.
 *
 * Rounding moved no cost by more than one unit of the last place, so with n nodes some exact potentials lie within n
 * units of the rounded ones (Tardos, 1985). An arc whose reduced cost is larger in size than that stays where it is.
 * The others, about as many as there are nodes, are solved again exactly.
 *
 * Pricing works in the rounded unit, under which the new flow need not be optimal. So the exact potentials are rounded,
 * and a cost that then disagrees with them is moved by its last place. A cost that lost no digits is never moved.
 */

import { Amounts } from "../../exact/amounts.ts";
import { exactOptimum, greatestPrices, reducedCost, subnetwork } from "../../exact/exact-optimum.ts";
import { indicesWhere, NONE } from "../../exact/graph.ts";
import { canFall, canRise, type Optimum, type Unbounded } from "../../exact/solve-network.ts";
import { floorDivide, minus, plus, times, type Whole, whole } from "../../exact/whole.ts";
import type { SolveOptions } from "../../flow/index.ts";
import { unitsAt } from "../../tables/numbers/decimal.ts";
import type { Model } from "../model.ts";
import { siteArcCosts, siteCosts, type Tariff, writtenLaneCost, writtenPlaces } from "./tariff.ts";

/** Changes `tariff` and `rounded` in place. Canonical potentials give a tariff that depends on the problem alone. */
export function unround(model: Model, tariff: Tariff, rounded: Optimum, options: SolveOptions): Optimum | Unbounded {
  const { network } = model;
  const { tail, head } = network;
  const { flow, potential } = rounded;
  const { cost } = tariff;
  const places = writtenPlaces(model.input);
  const unit = whole(10n ** BigInt(places - tariff.places));
  const rise = (arc: number): number => potential[head[arc]] - potential[tail[arc]];
  const reach = potential.length;
  const arcs = indicesWhere(
    tail.length,
    (arc) => Math.abs(cost[arc] - rise(arc)) <= reach && (canRise(network, flow, arc) || canFall(network, flow, arc)),
  );

  const written = writtenCosts(model, places, tariff.unmetPrice);
  const leftOver = Array.from(arcs, (arc) => minus(written(arc), times(rise(arc), unit)));
  const start = { flow: flow.pick(arcs), price: Amounts.filled(potential.length, places) };
  const problem = { network: subnetwork(network, arcs, start.flow), cost: (i: number) => leftOver[i] };
  const best = exactOptimum(problem, start, options);
  if ("cycle" in best) return { status: "unbounded", cycle: best.cycle.map((i) => arcs[i]) };

  const price = greatestPrices(problem, best);
  const lowest = times(-reach, unit);
  for (let node = 0; node < potential.length; node++) {
    if (price.get(node) < lowest) throw new Error("the exact prices are too far from the rounded ones");
    const fromOutside = minus(price.get(node), price.get(model.outside));
    potential[node] += floorDivide(plus(times(2, fromOutside), unit), times(2, unit));
  }
  arcs.forEach((arc, i) => {
    const reduced = reducedCost(problem, price, i);
    flow.set(arc, best.flow.get(i));
    if (reduced >= 0) cost[arc] = Math.max(cost[arc], rise(arc));
    if (reduced <= 0) cost[arc] = Math.min(cost[arc], rise(arc));
  });
  for (const [siteArcs, costs] of [
    [model.drawArc, tariff.unit],
    [model.shortageArc, tariff.shortage],
  ] as const) {
    for (const [row, arc] of siteArcs.entries()) if (arc !== NONE) costs.set(row, cost[arc]);
  }
  return rounded;
}

/** By arc, in units of 10^−places. */
function writtenCosts(model: Model, places: number, unmetPrice: number): (arc: number) => Whole {
  const laneCount = model.input.lanes.from.length;
  const atSites = Amounts.filled(model.network.tail.length - laneCount, places);
  siteArcCosts(model, siteCosts(model, places, unmetPrice), (arc, cost) => atSites.set(arc - laneCount, cost));
  return (arc) =>
    arc < laneCount ? whole(unitsAt(writtenLaneCost(model, arc), places)) : atSites.get(arc - laneCount);
}
