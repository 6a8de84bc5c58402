/** How lanes and lists are named in files and in sentences. */
import type { Lanes, PlanInput } from "../input/plan-input.ts";

const NAMED_IN_A_LIST = 4;

/** The `lane` column: the lane's id, else its position from 1. */
export function laneId(lanes: Lanes, lane: number): string {
  return lanes.id?.at(lane) || String(lane + 1);
}

/** For a sentence: `ferry`, or `3 (Port to Isle-1)` for a lane without an id. */
export function laneLabel({ lanes, sites }: PlanInput, lane: number): string {
  return lanes.id?.at(lane) || `${lane + 1} (${sites.ids[lanes.from[lane]]} to ${sites.ids[lanes.to[lane]]})`;
}

/** `A`, `A and B`, or `A, B, C and 12 more`. */
export function listed<T>(items: ArrayLike<T>, name: (item: T) => string): string {
  const shown = items.length > NAMED_IN_A_LIST ? NAMED_IN_A_LIST - 1 : items.length;
  const names = Array.from({ length: shown }, (_, i) => name(items[i]));
  if (shown < items.length) names.push(`${items.length - shown} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");
}
