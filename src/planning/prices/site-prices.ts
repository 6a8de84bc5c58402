/**
 * The rows of shadow_prices.csv.
 *
 * Changing a quantity moves a node's balance, an arc's bound, or both. What the change forces or allows is then sent
 * along the cheapest route in the residual network: its cost is the true rate, and its room an amount for which the
 * rate holds. Total cost is convex in each quantity, so a rate that can be kept up for ever has no limit.
 */

import { checkpoint } from "../../exact/checkpoint.ts";
import { indicesWhere, NONE } from "../../exact/graph.ts";
import { greatest, least, minus } from "../../exact/whole.ts";
import type { SolveOptions } from "../../flow/index.ts";
import type { Model } from "../model.ts";
import type { PriceTable, Shipments } from "../plan.ts";
import type { Tariff } from "../solving/tariff.ts";
import { NO_LIMIT, PriceRows } from "./price-rows.ts";
import type { Residual } from "./residual.ts";
import { RouteFinder } from "./route-finder.ts";
import type { OutsideRoutes, Route } from "./shortest-paths.ts";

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

export function supplyPrices({ model, tariff, shipments, routes, potential }: Pricing): PriceTable {
  const sites = model.input.depots.site;
  const rows = new PriceRows("supply", sites, model.supply.places, tariff.places);
  sites.forEach((site, row) => {
    const unitCost = tariff.unit.units[row];
    const price = unitCost - potential[site];
    rows.setUse(row, model.supply.get(row), shipments.drawn.get(row));
    if (model.form === "leq") {
      rows.setDual(row, Math.min(0, price), potential[site]);
      rows.setLimit(
        row,
        () => routes.outward(site),
        () => routes.inward(site),
        unitCost,
      );
    } else {
      rows.setDual(row, price, potential[site]);
      rows.setMore(row, routes.outward(site), unitCost);
      rows.setLess(row, routes.inward(site), -unitCost);
    }
  });
  return rows.table;
}

export function demandPrices({ model, tariff, shipments, routes, potential }: Pricing): PriceTable {
  const sites = model.input.demands.site;
  const rows = new PriceRows("demand", sites, model.demand.places, tariff.places);
  sites.forEach((site, row) => {
    const demand = model.demand.get(row);
    const unmet = shipments.unmet.get(row);
    const served = minus(demand, unmet);
    const shortageCost = model.mayGoShort[row] ? tariff.shortage.units[row] : Number.POSITIVE_INFINITY;
    rows.setUse(row, demand, served);
    rows.setDual(row, Math.min(potential[site], shortageCost), potential[site]);

    // The most that can go short is the demand itself, so that bound moves with it.
    const supplied = routes.inward(site);
    rows.setMore(row, supplied.cost < shortageCost ? supplied : { cost: shortageCost, room: NO_LIMIT });
    if (unmet === 0) {
      rows.setLess(row, routes.outward(site));
    } else {
      const room = served > 0 ? greatest(unmet, least(routes.outward(site).room, served)) : unmet;
      rows.setLess(row, { cost: 0 - shortageCost, room });
    }
  });
  return rows.table;
}

export function throughputPrices(pricing: Pricing, options: SolveOptions): PriceTable {
  const { model, tariff, shipments, residual, potential } = pricing;
  const depotRows = indicesWhere(model.throughputArc.length, (row) => model.throughputArc[row] !== NONE);
  const sites = depotRows.map((row) => model.input.depots.site[row]);
  const rows = new PriceRows("throughput", sites, model.throughput.places, tariff.places);
  let finder: RouteFinder | undefined;
  const find = (source: number, target: number): Route => {
    finder ??= new RouteFinder(residual);
    return finder.find(source, target);
  };
  depotRows.forEach((depotRow, row) => {
    if (row % SEARCHES_PER_CHECKPOINT === 0) checkpoint(options, "pricing throughput limits", row);
    const depot = sites[row];
    const exit = model.network.head[model.throughputArc[depotRow]];
    rows.setUse(row, model.throughput.get(depotRow), shipments.sent.get(depotRow));
    rows.setDual(row, potential[depot] - potential[exit], potential[exit] + tariff.handling.units[depotRow]);
    rows.setLimit(
      row,
      () => find(exit, depot),
      () => find(depot, exit),
    );
  });
  return rows.table;
}
