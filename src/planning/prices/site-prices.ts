/**
 * The rows of shadow_prices.csv.
 *
 * Changing a quantity moves a node's balance, an arc's bound, or both. What the change forces or allows is then sent
 * along the cheapest route in the residual network: its cost is the true rate, and its room an amount for which the
 * rate holds. Total cost is convex in each quantity, so a rate that can be kept up for ever has no limit.
 */
import type { SolveOptions } from "../../flow/index.ts";
import { Amounts } from "../amounts.ts";
import { checkpoint } from "../checkpoint.ts";
import { indicesWhere } from "../graph.ts";
import { type Model, NONE } from "../model.ts";
import type { PriceKind, PriceTable, Shipments } from "../plan.ts";
import type { Tariff } from "../tariff.ts";
import { greatest, least, minus, plus, type Whole } from "../whole.ts";
import type { Residual } from "./residual.ts";
import { RouteFinder } from "./route-finder.ts";
import { NO_ROUTE, type OutsideRoutes, type Route } from "./shortest-paths.ts";

const NO_LIMIT = Number.POSITIVE_INFINITY;
const SEARCHES_PER_CHECKPOINT = 64;

export interface Pricing {
  readonly model: Model;
  readonly tariff: Tariff;
  readonly shipments: Shipments;
  readonly residual: Residual;
  readonly routes: OutsideRoutes;
  /** The canonical ones, by node. */
  readonly potential: Float64Array;
}

/** A table whose rates start out as impossible. */
class Table implements PriceTable {
  readonly kind: PriceKind;
  readonly site: Int32Array;
  readonly quantity: Amounts;
  readonly used: Amounts;
  readonly slack: Amounts;
  readonly shadowPrice: Amounts;
  readonly potential: Amounts;
  readonly oneMore: Amounts;
  readonly moreHoldsFor: Amounts;
  readonly oneLess: Amounts;
  readonly lessHoldsFor: Amounts;

  constructor(kind: PriceKind, site: Int32Array, { model, tariff }: Pricing) {
    const quantities = (): Amounts => Amounts.filled(site.length, model.supply.places, Number.NaN);
    const prices = (): Amounts => Amounts.filled(site.length, tariff.places, Number.NaN);
    this.kind = kind;
    this.site = site;
    this.quantity = quantities();
    this.used = quantities();
    this.slack = quantities();
    this.shadowPrice = prices();
    this.potential = prices();
    this.oneMore = prices();
    this.moreHoldsFor = quantities();
    this.oneLess = prices();
    this.lessHoldsFor = quantities();
  }

  setUse(row: number, quantity: Whole, used: Whole): void {
    this.quantity.set(row, quantity);
    this.used.set(row, used);
    this.slack.set(row, minus(quantity, used));
  }

  setDual(row: number, shadowPrice: number, potential: number): void {
    this.shadowPrice.set(row, shadowPrice);
    this.potential.set(row, potential);
  }

  /** The change takes `route`, and costs `extra` a unit besides. */
  setMore(row: number, route: Route, extra = 0): void {
    if (route.cost === NO_ROUTE.cost) return;
    this.oneMore.set(row, plus(route.cost, extra));
    this.moreHoldsFor.set(row, route.room);
  }

  /** No quantity goes below zero. */
  setLess(row: number, route: Route, extra = 0): void {
    if (route.cost === NO_ROUTE.cost || this.quantity.units[row] === 0) return;
    this.oneLess.set(row, plus(route.cost, extra));
    this.lessHoldsFor.set(row, least(route.room, this.quantity.get(row)));
  }

  /** For an upper limit: more is taken up only if that pays, and less costs nothing until the slack is gone. */
  setLimit(row: number, takeUp: () => Route, replace: () => Route, unitCost = 0): void {
    const slack = this.slack.get(row);
    const gain = slack > 0 ? NO_ROUTE : takeUp();
    if (gain.cost + unitCost < 0) this.setMore(row, gain, unitCost);
    else this.setMore(row, { cost: 0, room: NO_LIMIT });
    if (slack > 0) this.setLess(row, { cost: 0, room: slack });
    else this.setLess(row, replace(), -unitCost);
  }
}

export function supplyPrices(pricing: Pricing): PriceTable {
  const { model, tariff, shipments, routes, potential } = pricing;
  const table = new Table("supply", model.input.depots.site, pricing);
  table.site.forEach((site, row) => {
    const unitCost = tariff.unit.units[row];
    const price = unitCost - potential[site];
    table.setUse(row, model.supply.get(row), shipments.drawn.get(row));
    if (model.form === "leq") {
      table.setDual(row, Math.min(0, price), potential[site]);
      table.setLimit(
        row,
        () => routes.outward(site),
        () => routes.inward(site),
        unitCost,
      );
    } else {
      table.setDual(row, price, potential[site]);
      table.setMore(row, routes.outward(site), unitCost);
      table.setLess(row, routes.inward(site), -unitCost);
    }
  });
  return table;
}

export function demandPrices(pricing: Pricing): PriceTable {
  const { model, tariff, shipments, routes, potential } = pricing;
  const table = new Table("demand", model.input.demands.site, pricing);
  table.site.forEach((site, row) => {
    const demand = model.demand.get(row);
    const unmet = shipments.unmet.get(row);
    const served = minus(demand, unmet);
    const shortageCost = model.mayGoShort[row] ? tariff.shortage.units[row] : Number.POSITIVE_INFINITY;
    table.setUse(row, demand, served);
    table.setDual(row, Math.min(potential[site], shortageCost), potential[site]);

    // The most that can go short is the demand itself, so that bound moves with it.
    const supplied = routes.inward(site);
    table.setMore(row, supplied.cost < shortageCost ? supplied : { cost: shortageCost, room: NO_LIMIT });
    if (unmet === 0) {
      table.setLess(row, routes.outward(site));
    } else {
      const room = served > 0 ? greatest(unmet, least(routes.outward(site).room, served)) : unmet;
      table.setLess(row, { cost: 0 - shortageCost, room });
    }
  });
  return table;
}

export function throughputPrices(pricing: Pricing, options: SolveOptions): PriceTable {
  const { model, tariff, shipments, residual, potential } = pricing;
  const rows = indicesWhere(model.throughputArc.length, (row) => model.throughputArc[row] !== NONE);
  const table = new Table(
    "throughput",
    rows.map((row) => model.input.depots.site[row]),
    pricing,
  );
  let finder: RouteFinder | undefined;
  const find = (source: number, target: number): Route => {
    finder ??= new RouteFinder(residual);
    return finder.find(source, target);
  };
  rows.forEach((depotRow, row) => {
    if (row % SEARCHES_PER_CHECKPOINT === 0) checkpoint(options, "pricing throughput limits", row);
    const depot = table.site[row];
    const exit = model.network.head[model.throughputArc[depotRow]];
    table.setUse(row, model.throughput.get(depotRow), shipments.sent.get(depotRow));
    table.setDual(row, potential[depot] - potential[exit], potential[exit] + tariff.handling.units[depotRow]);
    table.setLimit(
      row,
      () => find(exit, depot),
      () => find(depot, exit),
    );
  });
  return table;
}
