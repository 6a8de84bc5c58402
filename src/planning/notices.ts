/** What a person should know about a plan, beyond its figures. */

import type { Amounts } from "../exact/amounts.ts";
import { indicesWhere, NONE } from "../exact/graph.ts";
import type { PlanInput } from "../input/plan-input.ts";
import type { Message } from "../tables/messages/message.ts";
import { counted } from "../tables/messages/wording.ts";
import { type Decimal, formatDecimal } from "../tables/numbers/decimal.ts";
import { flowOn, type Model } from "./model.ts";
import { figure, firstFew, laneLabel, siteLabel } from "./names.ts";
import type { Shipments } from "./plan.ts";
import { costColumns, largestCell } from "./solving/unrepresentable.ts";

const EXCESSES_SPELLED_OUT = 20;
const LANES_NAMED_IN_A_LOOP = 12;
/** Prices with fewer decimal places than this deserve a warning. */
const USEFUL_PLACES = 4;

/** `York (4) and Bath (1)`: the largest shortages first. */
function shortages(input: PlanInput, { unmet }: Shipments): string {
  const rows = indicesWhere(unmet.length, (row) => unmet.units[row] > 0);
  rows.sort((a, b) => unmet.units[b] - unmet.units[a] || a - b);
  return firstFew(
    rows,
    (row) => `${siteLabel(input, input.demands.site[row])} (${figure(unmet.decimal(unmet.get(row)))})`,
  );
}

export function unmetDemandNotices(input: PlanInput, shipments: Shipments): Message[] {
  if (shipments.totalUnmet.units === 0n) return [];
  const text = `Demand goes unmet at ${shortages(input, shipments)}.`;
  return [{ severity: "warning", text }];
}

export function partialPlanNotices(input: PlanInput, partial: Shipments, broken: Int32Array): Message[] {
  const left =
    partial.totalUnmet.units === 0n ? "meets all demand" : `leaves demand unmet at ${shortages(input, partial)}`;
  const texts = [`shipments.partial.csv delivers as much as the network allows, and ${left}.`];
  if (broken.length > 0) {
    const lanes = firstFew(broken, (lane) => laneLabel(input, lane));
    texts.push(`It does not keep the minimum on ${broken.length > 1 ? "lanes" : "lane"} ${lanes}.`);
  }
  return [{ severity: "note", text: texts.join(" ") }];
}

/** Sites that ship stock which they never had, or keep more than they asked for. */
export function excessNotices({ input, form, excessArc, depotRow, demandRow }: Model, flow: Amounts): Message[] {
  const sites = indicesWhere(excessArc.length, (site) => flowOn(flow, excessArc[site]) > 0);
  const messages = Array.from(sites.subarray(0, EXCESSES_SPELLED_OUT), (site): Message => {
    const amount = figure(flow.decimal(flow.get(excessArc[site])));
    const what = form === "geq" ? `ships ${amount} that it never had` : `keeps ${amount} more than it asked for`;
    const [table, row] = depotRow[site] === NONE ? [input.demands, demandRow[site]] : [input.depots, depotRow[site]];
    const text = `${siteLabel(input, site)} ${what}, as form ${form} allows; form auto does not.`;
    return { severity: "warning", text, file: table.file, line: table.lineOf(row) };
  });
  if (sites.length > messages.length) {
    const text = `The same goes for ${counted(sites.length - messages.length, "more site")}.`;
    messages.push({ severity: "warning", text });
  }
  return messages;
}

export function roundingNotices(input: PlanInput, places: number | undefined): Message[] {
  if (places === undefined) return [];
  const text = `Prices are rounded to ${counted(places, "decimal place")}. The plan is the cheapest at the costs as written, and its totals are exact.`;
  if (places >= USEFUL_PLACES) return [{ severity: "note", text }];
  const largest = largestCell(costColumns(input));
  const advice = largest
    ? ` A smaller largest cost (now ${formatDecimal(largest.value)}) would leave room for more places.`
    : "";
  return [{ severity: "warning", text: text + advice }];
}

export function closedLaneNotices(input: PlanInput, lanes: Int32Array): Message[] {
  if (lanes.length === 0) return [];
  const names = `${lanes.length > 1 ? "lanes" : "lane"} ${firstFew(lanes, (lane) => laneLabel(input, lane))}`;
  const text = `The cost of ${names} is so high that it is read as "never". The plan is the cheapest all the same; a rate that would need such a lane is left empty.`;
  return [{ severity: "note", text, file: input.lanes.file, line: input.lanes.lineOf(lanes[0]), column: "cost" }];
}

/** `lanes 2 (A to B) and 3 (B to A)`, with the sites where the lanes' own names leave them out. */
function loopLabel(input: PlanInput, loop: Int32Array): string {
  const { lanes } = input;
  const label = (lane: number): string => {
    const ends = lanes.id?.at(lane)
      ? ` (${siteLabel(input, lanes.from[lane])} to ${siteLabel(input, lanes.to[lane])})`
      : "";
    return laneLabel(input, lane) + ends;
  };
  return `${loop.length > 1 ? "lanes" : "lane"} ${firstFew(loop, label, LANES_NAMED_IN_A_LOOP)}`;
}

export function loopNotice(input: PlanInput, loop: Int32Array, gain: Decimal, severity: Message["severity"]): Message {
  const text = `Each unit sent round the loop of ${loopLabel(input, loop)} gains ${figure(gain)}, and nothing limits how many can go. Correct a cost, or give one lane of the loop a capacity.`;
  return { severity, text, file: input.lanes.file, line: input.lanes.lineOf(loop[0]) };
}
