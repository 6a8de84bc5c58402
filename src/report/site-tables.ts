/** The sections that list depots and customers. */

import { Amounts } from "../exact/amounts.ts";
import type { PlanInput } from "../input/plan-input.ts";
import type { OptimalPlan, Shipments } from "../planning/plan.ts";
import { type Decimal, subtract, ZERO } from "../tables/numbers/decimal.ts";
import { bar, gauge, leftOut, name, section, table } from "./blocks.ts";
import { count, fraction, money, quantity, rate } from "./format.ts";
import { type Content, html } from "./html.ts";
import { ifPositive, top } from "./top.ts";

const SHORTAGES = 20;
const DEPOTS = 20;
const CUSTOMERS = 10;
const AVERAGE_PLACES = 6;

export function shortages({ sites, demands }: PlanInput, { unmet }: Shipments, file: string): Content {
  const { rows, of } = top(unmet.length, SHORTAGES, (row) => ifPositive(unmet.units[row]));
  if (of === 0) return false;
  const demand = (row: number): Decimal => demands.demand.at(row) ?? ZERO;
  const short = (row: number): Decimal => unmet.at(row) ?? ZERO;
  return section(
    "shortages",
    "Shortages",
    `${count(of)} of ${count(unmet.length)} customers ${of === 1 ? "gets" : "get"} less than ordered.`,
    table(rows, [
      { title: "Customer", cell: (row) => name(sites.ids[demands.site[row]]) },
      { title: "Demand", kind: "number", cell: (row) => quantity(demand(row)) },
      { title: "Delivered", kind: "extra", cell: (row) => quantity(subtract(demand(row), short(row))) },
      {
        title: "Short",
        kind: "number",
        cell: (row) => html`<b>${quantity(short(row))}</b>${bar(fraction(short(row), demand(row)), "short")}`,
      },
    ]),
    leftOut(rows.length, of, "shortages, the largest first", file),
  );
}

export function depotUse({ sites, depots }: PlanInput, { drawn, sent }: Shipments): Content {
  const { rows, of } = top(sent.length, DEPOTS, (row) => Math.max(sent.approximate(row), drawn.approximate(row)));
  if (of === 0) return false;
  const useOf = (used: Amounts, row: number, limit: Decimal | undefined): Content =>
    limit ? gauge(used.at(row) ?? ZERO, limit) : html`<span class="quiet">–</span>`;
  const stock = (row: number): Decimal | undefined => {
    const supply = depots.supply.at(row);
    return supply?.units ? supply : undefined;
  };
  return section(
    "depots",
    "Depot use",
    "The busiest first. An amber bar is at its limit.",
    table(rows, [
      { title: "Depot", cell: (row) => name(sites.ids[depots.site[row]]) },
      { title: "Sent", kind: depots.throughput ? "extra" : "number", cell: (row) => quantity(sent.at(row) ?? ZERO) },
      { title: "Own stock used", kind: "number", cell: (row) => useOf(drawn, row, stock(row)) },
      depots.throughput !== undefined && {
        title: "Throughput used",
        kind: "number",
        cell: (row) => useOf(sent, row, depots.throughput?.at(row)),
      },
    ]),
    leftOut(rows.length, of, "depots", "shadow_prices.csv"),
  );
}

/**
 * By the cost of one more unit. When all stock must ship, one more unit for one customer is one less for another, so
 * that rate says little about either, and the freight paid is shown instead.
 */
export function dearestCustomers(input: PlanInput, plan: OptimalPlan): Content {
  const byRate = plan.form === "leq" && plan.prices.demand.oneMore.units.some(Number.isFinite);
  const body = byRate ? byMarginalCost(input, plan) : byFreight(input, plan);
  return body && section("customers", "Dearest customers to serve", ...body);
}

type Body = [lead: string, ...content: Content[]] | false;

function byMarginalCost({ sites }: PlanInput, { prices }: OptimalPlan): Body {
  const { site, quantity: demand, oneMore, moreHoldsFor, shadowPrice } = prices.demand;
  const { rows, of } = top(site.length, CUSTOMERS, (row) => {
    return (Number.isNaN(oneMore.units[row]) ? shadowPrice : oneMore).approximate(row);
  });
  return [
    "What one more unit would add to the total cost.",
    table(rows, [
      { title: "Customer", cell: (row) => name(sites.ids[site[row]]) },
      { title: "Demand", kind: "extra", cell: (row) => quantity(demand.at(row) ?? ZERO) },
      {
        title: "One more costs",
        kind: "number",
        cell: (row) => {
          const cost = oneMore.at(row);
          return cost ? html`<b>${rate(cost)}</b>` : html`<span class="quiet">no more possible</span>`;
        },
      },
      { title: "Holds for", kind: "number", cell: (row) => holdsFor(moreHoldsFor, row) },
    ]),
    leftOut(rows.length, of, "customers", "shadow_prices.csv"),
  ];
}

function byFreight({ sites, demands, lanes }: PlanInput, { shipments }: OptimalPlan): Body {
  const cost = Amounts.of(lanes.cost, lanes.cost.length, AVERAGE_PLACES, 0);
  const received = new Float64Array(sites.ids.length);
  const paid = new Float64Array(sites.ids.length);
  for (const lane of shipments.usedLanes) {
    const units = Math.max(shipments.quantity.units[lane], 0);
    received[lanes.to[lane]] += units;
    paid[lanes.to[lane]] += units * cost.units[lane];
  }
  const average = (row: number): number => paid[demands.site[row]] / received[demands.site[row]];
  const { rows, of } = top(demands.site.length, CUSTOMERS, (row) => {
    return Number.isFinite(average(row)) ? average(row) : Number.NaN;
  });
  if (of === 0) return false;
  return [
    "The average rate on the lanes into each customer.",
    table(rows, [
      { title: "Customer", cell: (row) => name(sites.ids[demands.site[row]]) },
      { title: "Demand", kind: "number", cell: (row) => quantity(demands.demand.at(row) ?? ZERO) },
      {
        title: "Freight a unit",
        kind: "number",
        cell: (row) => html`<b>${money(cost.decimal(Math.round(average(row))))}</b>`,
      },
    ]),
    leftOut(rows.length, of, "customers served", "shipments.csv"),
  ];
}

/** The amount for which a rate is guaranteed. */
export function holdsFor(range: Amounts, row: number): string {
  const amount = range.at(row);
  if (amount) return `${quantity(amount)} more`;
  return Number.isNaN(range.units[row]) ? "" : "any amount";
}
