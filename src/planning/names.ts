/** How lanes, sites and amounts are named in files and in sentences. */
import type { Lanes, PlanInput } from "../input/plan-input.ts";
import { clip, counted, listed } from "../tables/messages/wording.ts";
import { type Decimal, formatDecimal } from "../tables/numbers/decimal.ts";

const NAMED_IN_A_LIST = 4;

/** The `lane` column: the lane's id, else its position from 1. */
export function laneId(lanes: Lanes, lane: number): string {
  return lanes.id?.at(lane) || String(lane + 1);
}

export function siteLabel({ sites }: PlanInput, site: number): string {
  return clip(sites.ids[site]);
}

/** For a sentence: `rail`, or `3 (Bristol to Bath)` for a lane without an id. */
export function laneLabel(input: PlanInput, lane: number): string {
  const { id, from, to } = input.lanes;
  return clip(id?.at(lane) ?? "") || `${lane + 1} (${siteLabel(input, from[lane])} to ${siteLabel(input, to[lane])})`;
}

/** `A and B`, or `A, B, C and 12 others`. Only the items shown are named. */
export function firstFew<T>(items: ArrayLike<T>, name: (item: T) => string, most = NAMED_IN_A_LIST): string {
  const shown = items.length > most ? most - 1 : items.length;
  const names = Array.from({ length: shown }, (_, i) => name(items[i]));
  return listed(shown < items.length ? [...names, counted(items.length - shown, "other")] : names, "and", most);
}

/** With thousands marks, for a sentence: `1,234.5`. */
export function figure(value: Decimal): string {
  return formatDecimal(value).replace(/\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
}
