/** The stocks, throughputs, capacities and minimums that cost most to keep. */
import type { PlanInput } from "../input/plan-input.ts";
import { laneId } from "../planning/names.ts";
import type { OptimalPlan, PriceTable } from "../planning/plan.ts";
import { compare, type Decimal, subtract, ZERO } from "../tables/numbers/decimal.ts";
import { captioned, footnote, laneRoute, name, section, table } from "./blocks.ts";
import { count, quantity, rate } from "./format.ts";
import { type Content, html } from "./html.ts";
import { holdsFor } from "./site-tables.ts";
import { ifPositive, top } from "./top.ts";

const LIMITS = 8;

interface Limit {
  readonly what: Content;
  readonly now: Decimal;
  readonly saving: Decimal;
  /** Undefined for a lane: its reduced cost is the most that a unit can save, with no guaranteed range. */
  readonly holdsFor: string | undefined;
}

interface Limits {
  readonly best: readonly Limit[];
  readonly of: number;
}

export function limitsWorthRelaxing(input: PlanInput, plan: OptimalPlan): Content {
  const kinds = [
    siteLimits(input, plan.prices.supply, "More stock"),
    siteLimits(input, plan.prices.throughput, "More throughput"),
    laneLimits(input, plan),
  ];
  const of = kinds.reduce((sum, kind) => sum + kind.of, 0);
  const title = "Limits most worth relaxing";
  if (of === 0) return section("limits", title, "No single stock, throughput or lane limit is adding to the cost.");
  const rows = kinds
    .flatMap(({ best }) => best)
    .sort((a, b) => compare(b.saving, a.saving))
    .slice(0, LIMITS);
  return section(
    "limits",
    title,
    "What easing each limit by one unit would take off the total cost.",
    table(rows, [
      { title: "Limit", cell: ({ what }) => what },
      { title: "Now", kind: "extra", cell: ({ now }) => quantity(now) },
      {
        title: "Saves a unit",
        kind: "number",
        cell: ({ saving, holdsFor }) =>
          html`${holdsFor === undefined && html`<span class="quiet">up to</span> `}<b>${rate(saving)}</b>`,
      },
      { title: "Holds for", kind: "number", cell: ({ holdsFor }) => holdsFor ?? html`<span class="quiet">–</span>` },
    ]),
    rows.length < of &&
      footnote(`Showing ${rows.length} of ${count(of)} limits; shadow_prices.csv and lane_prices.csv have them all.`),
  );
}

function siteLimits({ sites }: PlanInput, prices: PriceTable, change: string): Limits {
  const { rows, of } = top(prices.site.length, LIMITS, (row) => {
    // Stock at a cross-dock would come from nowhere and for nothing, so its price is no advice.
    const isCrossDock = prices.kind === "supply" && prices.quantity.units[row] === 0;
    return isCrossDock ? Number.NaN : ifPositive(-prices.oneMore.units[row]);
  });
  const best = rows.map((row) => ({
    what: captioned(name(sites.ids[prices.site[row]]), change),
    now: prices.quantity.at(row) ?? ZERO,
    saving: subtract(ZERO, prices.oneMore.at(row) ?? ZERO),
    holdsFor: holdsFor(prices.moreHoldsFor, row),
  }));
  return { best, of };
}

function laneLimits(input: PlanInput, { lanePrices, shipments }: OptimalPlan): Limits {
  const { reducedCost } = lanePrices;
  const { rows, of } = top(reducedCost.length, LIMITS, (lane) => {
    // A lane that is too dear to use is held at a minimum of zero, which nobody could ease.
    const price = reducedCost.units[lane];
    return ifPositive(shipments.quantity.units[lane] === 0 ? -price : Math.abs(price));
  });
  const best = rows.map((lane) => {
    const price = reducedCost.at(lane) ?? ZERO;
    const change = price.units < 0n ? "More capacity" : "A lower minimum";
    return {
      what: captioned(laneRoute(input, lane), html`${change} on lane ${name(laneId(input.lanes, lane))}`),
      now: shipments.quantity.at(lane) ?? ZERO,
      saving: price.units < 0n ? subtract(ZERO, price) : price,
      holdsFor: undefined,
    };
  });
  return { best, of };
}
