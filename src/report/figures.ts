/** The headline figures. */

import type { PlanInput } from "../input/plan-input.ts";
import type { Costs, InfeasiblePlan, OptimalPlan, Outcome, Shipments } from "../planning/plan.ts";
import { counted } from "../tables/messages/wording.ts";
import { type Decimal, subtract } from "../tables/numbers/decimal.ts";
import { legend } from "./blocks.ts";
import { count, fraction, money, percent, quantity, rate } from "./format.ts";
import { type Content, type Html, html } from "./html.ts";

const COST_PARTS = [
  ["stock", "Stock"],
  ["lanes", "Transport"],
  ["handling", "Handling"],
  ["shortage", "Shortage"],
] as const;

export function figures(input: PlanInput, outcome: Outcome): Html {
  if (outcome.status === "unbounded") {
    return html`<dl class="figures">
${figure("Gain on each unit", rate(outcome.gainPerUnit), "every time round the loop", "alarm")}
${figure("Lanes in the loop", count(outcome.loop.length), `of ${counted(input.lanes.from.length, "lane")}`)}</dl>`;
  }
  return outcome.status === "optimal" ? planFigures(input, outcome) : partialFigures(outcome);
}

function planFigures({ lanes }: PlanInput, { shipments }: OptimalPlan): Html {
  const { costs, totalSupply, drawn, usedLanes } = shipments;
  const delivered = deliveredBy(shipments);
  const used = drawn.decimal(drawn.sum());
  const average = delivered.units > 0n && `${money(divide(costs.total, delivered))} a unit delivered`;
  return html`<dl class="figures">${unmetFigure(shipments)}
${figure("Total cost", money(costs.total), average)}
${figure("Delivered", quantity(delivered), shareOf(delivered, shipments.totalDemand, "demand"))}
${figure("Stock used", quantity(used), shareOf(used, totalSupply, "stock"))}
${figure("Lanes used", count(usedLanes.length), `of ${counted(lanes.from.length, "lane")}`)}</dl>${costSplit(costs)}`;
}

function partialFigures({ partial, causes }: InfeasiblePlan): Html {
  const delivered = deliveredBy(partial);
  return html`<dl class="figures">${unmetFigure(partial)}
${figure("Separate causes", count(causes.length), "each needs its own fix")}
${figure("Can be delivered", quantity(delivered), shareOf(delivered, partial.totalDemand, "demand"))}
${figure("Cost of that", money(partial.costs.total), "in shipments.partial.csv")}</dl>`;
}

function unmetFigure({ totalUnmet, totalDemand }: Shipments): Content {
  const share = shareOf(totalUnmet, totalDemand, "demand");
  return totalUnmet.units > 0n && figure("Unmet demand", quantity(totalUnmet), share, "alarm");
}

function figure(label: string, value: string, note: Content, tone = "plain"): Html {
  return html`<div class="${tone}"><dt>${label}</dt><dd><b>${value}</b><small>${note}</small></dd></div>`;
}

/** Nothing when there is only one kind of cost. A rebate has no width, so with one there is no bar. */
function costSplit(costs: Costs): Content {
  const parts = COST_PARTS.filter(([part]) => costs[part].units !== 0n);
  if (parts.length < 2) return false;
  const segments = parts.map(([part]) => {
    return html`<span class="cost-${part}" style="flex:${(1000 * fraction(costs[part], costs.total)).toFixed(1)}"></span>`;
  });
  return html`<div class="cost">${parts.every(([part]) => costs[part].units > 0n) && html`<div class="split">${segments}</div>`}
${legend(parts.map(([part, label]) => [`cost-${part}`, html`${label} <b>${money(costs[part])}</b>`]))}</div>`;
}

function deliveredBy({ totalDemand, totalUnmet }: Shipments): Decimal {
  return subtract(totalDemand, totalUnmet);
}

function shareOf(part: Decimal, whole: Decimal, noun: string): string {
  return whole.units === 0n ? `there is no ${noun}` : `${percent(fraction(part, whole))} of ${noun}`;
}

/** With far more places than are shown. */
function divide(a: Decimal, b: Decimal): Decimal {
  const extra = 12;
  return { units: (a.units * 10n ** BigInt(b.places + extra)) / b.units, places: a.places + extra };
}
