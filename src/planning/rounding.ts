/**
 * How much a plan found with rounded costs can be improved on.
 *
 * An arc's true reduced cost is within δ of its rounded one: half a unit in the last place, or one unit where a lane and
 * its handling were each rounded. A rounded reduced cost that is not zero is at least one unit, so it keeps its sign and
 * moving that arc's flow gains nothing. Each other arc gains at most δ for each unit by which its flow moves. Some
 * optimal plan moves no more over any arc than all that the network must move, plus what loops with a negative cost
 * can carry; and an arc into a site with no arc out carries at most that site's demand.
 */
import type { Decimal } from "../tables/decimal.ts";
import { groupBy } from "./graph.ts";
import type { Model } from "./model.ts";
import type { Optimum } from "./solve-network.ts";
import { type Tariff, writtenLaneCost } from "./tariff.ts";

/** Covers the rounding of the floating-point sums below. */
const MARGIN = 1 + 1e-6;

export function costErrorBound(
  model: Model,
  { cost, places }: Tariff,
  { flow, potential }: Optimum,
): Decimal | undefined {
  const { supply, tail, head, lower, upper } = model.network;
  const forced = lower?.units.reduce((sum, units) => sum + Math.abs(units), 0) ?? 0;
  const hasWayOut = new Uint8Array(supply.length);
  for (let arc = 0; arc < tail.length; arc++) hasWayOut[tail[arc]] = 1;

  let mostMoved = supply.units.reduce((sum, units) => sum + Math.max(units, 0), forced);
  const afterLoop = nodesAfterALoop(model);
  const mayDump = head.includes(model.outside);
  for (let arc = 0; arc < tail.length; arc++) {
    const feedsALoop =
      tail[arc] === model.outside
        ? mayDump
        : afterLoop[tail[arc]] && hasWayOut[head[arc]] && cost[arc] <= 0 && hasNegativeCost(model, arc);
    if (feedsALoop) mostMoved += upper.units[arc] - (lower?.units[arc] ?? 0);
  }

  let moved = 0;
  for (let arc = 0; arc < tail.length; arc++) {
    if (cost[arc] + potential[tail[arc]] - potential[head[arc]] !== 0) continue;
    const least = lower?.units[arc] ?? 0;
    const reach = hasWayOut[head[arc]]
      ? least + mostMoved
      : Math.min(least + mostMoved, forced - supply.units[head[arc]]);
    moved += Math.max(flow.units[arc] - least, Math.min(upper.units[arc], reach) - flow.units[arc]);
  }
  const tenthsOfAUnit = model.input.depots.handlingCost ? 10 : 5;
  return Number.isFinite(moved) ? roundedUp(moved * tenthsOfAUnit * MARGIN, places + 1 + flow.places) : undefined;
}

function hasNegativeCost(model: Model, arc: number): boolean {
  return arc < model.input.lanes.from.length && writtenLaneCost(model, arc).units < 0n;
}

/** What is left when the outside, and then again and again the nodes with no arc in, are peeled off. */
function nodesAfterALoop({ network: { supply, tail, head }, outside }: Model): Uint8Array {
  const { starts, items } = groupBy(tail, supply.length);
  const arcsIn = new Int32Array(supply.length);
  for (let arc = 0; arc < head.length; arc++) arcsIn[head[arc]]++;
  arcsIn[outside] = 0;
  const peeled = Array.from(arcsIn.keys()).filter((node) => arcsIn[node] === 0);
  for (const node of peeled) {
    for (let i = starts[node]; i < starts[node + 1]; i++)
      if (--arcsIn[head[items[i]]] === 0) peeled.push(head[items[i]]);
  }
  return Uint8Array.from(arcsIn, (count) => +(count > 0));
}

/** To two significant digits. */
function roundedUp(units: number, places: number): Decimal {
  const exact = BigInt(Math.ceil(units));
  const step = 10n ** BigInt(Math.max(0, exact.toString().length - 2));
  return { units: ((exact + step - 1n) / step) * step, places };
}
