/**
 * What the inputs ask of a plan, stated apart from the planner's own model so that a fault in either shows up against
 * the other. All arithmetic is exact.
 *
 * At each site, with every quantity between its bounds:
 *
 *     out − in + demand = stock + unmet + invented − kept
 *
 * Each term on the right is an arc to or from one more node, the outside. A depot with a throughput limit has a second
 * node, from which its lanes leave, and the limit is an arc between the two. Lane i is arc i.
 */

import { Amounts } from "../exact/amounts.ts";
import type { Network } from "../exact/solve-network.ts";
import { greatest, minus, plus, type Whole } from "../exact/whole.ts";
import type { Form } from "../flow/index.ts";
import { isKeyed, type PlanInput } from "../input/plan-input.ts";
import type { DecimalColumn } from "../tables/columns.ts";

const UNLIMITED = Number.POSITIVE_INFINITY;

/** An arc that is not a lane. */
export interface SiteArc {
  readonly kind: "stock" | "throughput" | "unmet" | "invented" | "kept";
  readonly site: number;
  readonly least: Whole;
  readonly most: Whole;
  readonly cost: Whole;
}

export interface Conditions {
  readonly input: PlanInput;
  /** `auto` is resolved. */
  readonly form: Form;
  /** The outside is the last node. */
  readonly network: Network & { readonly lower: Amounts };
  /** These follow the lanes, in order of site. */
  readonly siteArcs: readonly SiteArc[];
  /** By site: the node from which its lanes leave. */
  readonly exit: Int32Array;
  readonly costPlaces: number;
  /** A lane's cost includes the handling at its origin. */
  cost(arc: number): Whole;
}

/** `planPlaces` is the number of decimal places in the plan's quantities. */
export function conditionsOf(input: PlanInput, planPlaces: number): Conditions {
  const { sites, depots, demands, lanes } = input;
  const siteCount = sites.ids.length;
  const laneCount = lanes.from.length;
  const places = Math.max(
    planPlaces,
    mostPlaces(depots.supply, depots.throughput, demands.demand, lanes.min, lanes.capacity),
  );
  const costPlaces = mostPlaces(lanes.cost, depots.unitCost, depots.handlingCost, demands.shortageCost);
  const bySite = (siteOf: Int32Array, column: DecimalColumn | undefined, at: number, empty: number): Amounts => {
    const byRow = Amounts.of(column, siteOf.length, at, empty);
    const values = Amounts.filled(siteCount, at, empty);
    for (let row = 0; row < siteOf.length; row++) values.set(siteOf[row], byRow.get(row));
    return values;
  };
  const supply = bySite(depots.site, depots.supply, places, 0);
  const throughput = bySite(depots.site, depots.throughput, places, UNLIMITED);
  const demand = bySite(demands.site, demands.demand, places, 0);
  const unitCost = bySite(depots.site, depots.unitCost, costPlaces, 0);
  const handling = bySite(depots.site, depots.handlingCost, costPlaces, 0);
  const shortageCost = bySite(demands.site, demands.shortageCost, costPlaces, Number.NaN);
  const laneCost = Amounts.of(lanes.cost, laneCount, costPlaces, 0);

  const asked = input.settings.form;
  if (asked === "most" || isKeyed(input) || depots.minSupply) throw new Error("such a plan cannot be verified yet");
  const coversDemand = shortageCost.units.some(Number.isFinite) || supply.sum() >= demand.sum();
  const form = asked === "auto" ? (coversDemand ? "leq" : "geq") : asked;

  // What leaves a depot has no lower limit but the one that follows from its lanes' negative minimums.
  const leastSent = Amounts.filled(siteCount, places);
  const min = Amounts.of(lanes.min, lanes.min ? laneCount : 0, places, 0);
  for (let lane = 0; lane < min.length; lane++) if (min.units[lane] < 0) leastSent.add(lanes.from[lane], min.get(lane));

  const siteArcs: SiteArc[] = [];
  const exit = new Int32Array(siteCount);
  let outside = siteCount;
  for (let site = 0; site < siteCount; site++) {
    const offer = (kind: SiteArc["kind"], least: Whole, most: Whole, cost: Whole): void => {
      if (most !== 0 || kind === "throughput") siteArcs.push({ kind, site, least, most, cost });
    };
    const priced = !Number.isNaN(shortageCost.units[site]);
    const [unit, shortage] = [unitCost.get(site), priced ? shortageCost.get(site) : 0];
    exit[site] = throughput.units[site] === UNLIMITED ? site : outside++;
    if (exit[site] !== site) offer("throughput", leastSent.get(site), throughput.get(site), 0);
    offer("stock", form === "leq" ? 0 : supply.get(site), supply.get(site), unit);
    if (priced || form === "geq") offer("unmet", 0, demand.get(site), shortage);
    if (asked === "geq") offer("invented", 0, UNLIMITED, greatest(0, greatest(unit, shortage)));
    if (asked === "leq") offer("kept", 0, UNLIMITED, greatest(0, greatest(minus(0, unit), minus(0, shortage))));
  }

  const arcCount = laneCount + siteArcs.length;
  const network = {
    supply: Amounts.filled(outside + 1, places),
    tail: new Int32Array(arcCount),
    head: new Int32Array(arcCount),
    lower: Amounts.of(lanes.min, arcCount, places, 0),
    upper: Amounts.of(lanes.capacity, arcCount, places, UNLIMITED),
  };
  for (let site = 0; site < siteCount; site++) network.supply.set(site, minus(0, demand.get(site)));
  network.supply.set(outside, demand.sum());
  for (let lane = 0; lane < laneCount; lane++) network.tail[lane] = exit[lanes.from[lane]];
  network.head.set(lanes.to);
  siteArcs.forEach(({ kind, site, least, most }, i) => {
    const arc = laneCount + i;
    network.tail[arc] = kind === "throughput" || kind === "kept" ? site : outside;
    network.head[arc] = kind === "throughput" ? exit[site] : kind === "kept" ? outside : site;
    network.lower.set(arc, least);
    network.upper.set(arc, most);
  });

  const cost = (arc: number): Whole =>
    arc < laneCount ? plus(laneCost.get(arc), handling.get(lanes.from[arc])) : siteArcs[arc - laneCount].cost;
  return { input, form, network, siteArcs, exit, costPlaces, cost };
}

function mostPlaces(...columns: readonly (DecimalColumn | undefined)[]): number {
  return Math.max(...columns.map((column) => column?.places ?? 0));
}
