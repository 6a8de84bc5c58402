/**
 * A product's share of the plan, with its prices.
 *
 * Its shadow prices are those of the product alone with the shared limits' prices added to its costs. The rates of that
 * problem are only lower bounds on the true ones, since it can buy room in any limit. But a rate is true if the plan has
 * a route of that cost that leaves each priced limit as it is and overfills no other. So the rows are priced a second
 * time within those bounds, and a row whose rates come out differently is marked as not known.
 */
import { dense } from "../../../coupled/numbers.ts";
import type { Proof, SparseFlow } from "../../../coupled/problem.ts";
import { Amounts } from "../../../exact/amounts.ts";
import { canFall, canRise, type Network } from "../../../exact/solve-network.ts";
import { greatest, least, minus, plus, times, whole } from "../../../exact/whole.ts";
import type { SolveOptions } from "../../../flow/index.ts";
import { type Decimal, subtract, unitsAt } from "../../../tables/numbers/decimal.ts";
import { excesses, priceTables } from "../../explain.ts";
import { findCauses } from "../../infeasible/causes.ts";
import { buildModel, type Model, type NetworkInput, planForm } from "../../model.ts";
import type { Binding, OptimalPlan, PriceTable, Unworded } from "../../plan.ts";
import { lanePrices } from "../../prices/lane-prices.ts";
import { buildResidual } from "../../prices/residual.ts";
import { outsideRoutes } from "../../prices/shortest-paths.ts";
import { pricingOf } from "../../prices/site-prices.ts";
import { settleExcess, toShipments } from "../../shipments.ts";
import { shortRows } from "../../solving/partial-flow.ts";
import { type SolvedModel, solveModel } from "../../solving/solve-model.ts";
import { writtenPlaces } from "../../solving/tariff.ts";
import { countedArcs, isFloor } from "../shared-limits.ts";
import type { Unrolled } from "../unroll.ts";
import { boundOf, type Sharing, sizeOf } from "./commodities.ts";
import { withTolls } from "./tolls.ts";

/** The shared limits in a plan, by limit. */
export interface LimitUse {
  readonly loads: readonly Decimal[];
  readonly prices: Proof["prices"];
  /** When shared limits leave demand unmet: their prices in unmet demand, and what `prices` charge for a unit of it. */
  readonly unmet?: { readonly prices: Proof["prices"]; readonly weight: Decimal } | undefined;
}

type ProductFindings = Unworded<OptimalPlan>;

export function explainProduct(
  sharing: Sharing,
  unrolled: Unrolled,
  planned: SparseFlow,
  use: LimitUse,
  options: SolveOptions,
): ProductFindings {
  const model = buildModel(unrolled.input, { places: planned.amounts.places });
  const flow = dense(planned, model.network.tail.length);
  settleExcess(model, flow);
  const shipments = toShipments(model, flow);
  const alone = <T>(input: NetworkInput, read: (solved: SolvedModel) => T): T =>
    solveModel(buildModel(input), options, (solution) => {
      if (solution.status !== "optimal") throw new Error(`a product is ${solution.status} at the shared prices`);
      return read(solution);
    });
  const priced = (solved: SolvedModel) => {
    const tables = priceTables(pricingOf(solved, toShipments(solved.model, solved.flow, solved.tariff), options));
    const { tariff, potential, closedLanes } = solved;
    const narrowed = { ...model, network: narrow(sharing, unrolled, model, flow, use, solved) };
    const residual = buildResidual(narrowed, tariff.cost, { status: "optimal", flow, potential });
    const routes = outsideRoutes(residual, model.outside);
    const { mayGoShort } = solved.model;
    const pricing = pricingOf(
      { ...solved, model: { ...model, mayGoShort }, flow, residual, routes },
      shipments,
      options,
    );
    const binding = (lane: number): Binding => {
      if (!canRise(model.network, flow, lane)) return "capacity";
      return flow.units[lane] !== 0 && !canFall(model.network, flow, lane) ? "min" : "";
    };
    return {
      ...mapTables(priceTables(pricing), tables, markUnknown),
      lanePrices: { ...lanePrices({ ...pricing, model: narrowed }), binding },
      roundedTo: tariff.places < writtenPlaces(model.input) ? tariff.places : undefined,
      closedLanes,
    };
  };

  const { prices, unmet } = use;
  let pricing = alone(withTolls(sharing, unrolled, model, { prices, ...(unmet && { weight: unmet.weight }) }), priced);
  if (unmet) {
    const inUnmet = { prices: unmet.prices, weight: { units: 1n, places: 0 } };
    const second = alone(withTolls(sharing, unrolled, model, inUnmet, false), priced);
    const unmetPrice = second.lanePrices.reducedCost;
    const reducedCost = withoutUnmet(pricing.lanePrices.reducedCost, unmetPrice, unmet.weight);
    pricing = {
      ...pricing,
      ...mapTables(pricing, second, (table, other) => splitTable(table, other, unmet.weight)),
      lanePrices: { ...pricing.lanePrices, reducedCost, unmetPrice },
    };
  }
  const isShort = model.most && shortRows(model, flow).length > 0;
  // Where shared limits are to blame too, the product's own causes are those that it has alone.
  const causes = !isShort
    ? []
    : unmet
      ? alone(unrolled.input, (own) => findCauses(own.model, own.flow))
      : findCauses(model, flow);
  return { status: "optimal", form: planForm(model), shipments, ...pricing, causes, excesses: excesses(model, flow) };
}

/** The network within which the product can change its flow at the cost of its own arcs alone. */
function narrow(
  { catalog, limits }: Sharing,
  unrolled: Unrolled,
  model: Model,
  flow: Amounts,
  { loads, prices, unmet }: LimitUse,
  { tariff: { cost }, potential, closedLanes }: SolvedModel,
): Network {
  const { network } = model;
  const { tail, head } = network;
  const lower = network.lower?.copy() ?? Amounts.filled(flow.length, flow.places);
  const upper = network.upper.copy();
  const freeze = (arc: number): void => {
    lower.set(arc, flow.get(arc));
    upper.set(arc, flow.get(arc));
  };
  for (const lane of closedLanes) freeze(lane);
  // Prices such as a third are rounded, and may then just miss the flow.
  for (let arc = 0; arc < tail.length; arc++) {
    const reduced = cost[arc] + potential[tail[arc]] - potential[head[arc]];
    if (reduced > 0 ? canFall(network, flow, arc) : reduced < 0 && canRise(network, flow, arc)) freeze(arc);
  }
  const size = sizeOf(catalog, unrolled.product);
  const counted = countedArcs(limits, unrolled, model);
  counted.arcs.forEach((arc, i) => {
    const limit = counted.limits[i];
    if (prices[limit].units !== 0n || (unmet && unmet.prices[limit].units !== 0n)) freeze(arc);
    if (size.units === 0n) return;
    const slack = subtract(boundOf(limits, limit), loads[limit]);
    const room = whole(
      (slack.units * 10n ** BigInt(size.places + flow.places)) / (size.units * 10n ** BigInt(slack.places)),
    );
    if (isFloor(limits.kind[limit])) lower.set(arc, greatest(lower.get(arc), plus(flow.get(arc), least(0, room))));
    else upper.set(arc, least(upper.get(arc), plus(flow.get(arc), greatest(0, room))));
  });
  return { ...network, lower, upper };
}

type Tables = Pick<OptimalPlan, "prices" | "limitPrices">;

function mapTables(
  first: Tables,
  second: Tables,
  combine: (table: PriceTable, other: PriceTable) => PriceTable,
): Tables {
  const of = (kind: keyof Tables["prices"]): PriceTable => combine(first.prices[kind], second.prices[kind]);
  return {
    prices: { supply: of("supply"), demand: of("demand"), throughput: of("throughput") },
    limitPrices: first.limitPrices.map((table, at) => combine(table, second.limitPrices[at])),
  };
}

function markUnknown(table: PriceTable, bounds: PriceTable): PriceTable {
  const unknown = new Uint8Array(table.site.length);
  for (const [found, bound] of [
    [table.oneMore, bounds.oneMore],
    [table.oneLess, bounds.oneLess],
    [table.unmet?.more, bounds.unmet?.more],
    [table.unmet?.less, bounds.unmet?.less],
  ]) {
    if (!found || !bound) continue;
    const [a, b] = [found.units, bound.units];
    for (let row = 0; row < a.length; row++)
      if (a[row] !== b[row] && !(Number.isNaN(a[row]) && Number.isNaN(b[row]))) unknown[row] = 1;
  }
  return { ...table, unknown };
}

/** Of the rates, only those of limits with slack can be told apart into unmet demand and cost: both are 0. */
function splitTable(table: PriceTable, inUnmet: PriceTable, weight: Decimal): PriceTable {
  const { kind, slack, oneMore, oneLess } = table;
  const isKnown = (row: number): boolean =>
    kind !== "demand" && slack.units[row] > 0 && !oneMore.units[row] && !oneLess.units[row];
  const none = (): Amounts => Amounts.filled(slack.length, 0);
  return {
    ...table,
    shadowPrice: withoutUnmet(table.shadowPrice, inUnmet.shadowPrice, weight),
    potential: withoutUnmet(table.potential, inUnmet.potential, weight),
    unknown: Uint8Array.from(table.site, (_, row) => +!isKnown(row)),
    unmet: { price: inUnmet.shadowPrice, more: none(), less: none() },
  };
}

/** prices − weight × unmet. */
export function withoutUnmet(prices: Amounts, unmet: Amounts, weight: Decimal): Amounts {
  const left = Amounts.filled(prices.length, Math.max(prices.places, unmet.places + weight.places));
  const factor = whole(10n ** BigInt(left.places - prices.places));
  const charge = whole(unitsAt(weight, left.places - unmet.places));
  for (let row = 0; row < left.length; row++)
    left.set(row, minus(times(prices.get(row), factor), times(unmet.get(row), charge)));
  return left;
}
