/** An optimum in the caller's numbering, as either engine leaves it for the host. */
import { ADDED, origin } from "./graph";
import { nodeCount, nodeValues, place } from "./load";
import { rawVector, unset, Vector } from "./memory";

/** The caller's arcs that carry more than their lower bound, and how much more. */
export let usedArcs = unset<Vector<i32>>();
export let usedAmounts = unset<Vector<f64>>();
export let usedCount: i32 = 0;

export function beginAnswer(): void {
  usedArcs = rawVector<i32>(ADDED);
  usedAmounts = rawVector<f64>(ADDED);
  usedCount = 0;
}

export function reportFlow(arc: i32, amount: i64): void {
  const index = origin[arc] < 0 ? ~origin[arc] : origin[arc];
  if (index === ADDED || amount === 0) return;
  usedArcs[usedCount] = index;
  usedAmounts[usedCount++] = f64(amount);
}

/** Makes the lowest potential zero. That suits every form: where there is slack, it is at the lowest. */
export function reportPotentials(potentialAt: (place: i32) => i64): void {
  let lowest = i64.MAX_VALUE;
  for (let v = 0; v < nodeCount; v++) lowest = min(lowest, potentialAt(place[v]));
  for (let v = 0; v < nodeCount; v++) nodeValues[v] = f64(potentialAt(place[v]) - lowest);
}
