/**
 * The box: artificial arcs that make any start feasible without spoiling good potentials.
 *
 * Each hub may buy from the root at its estimated potential plus a margin, and sell to it at the estimate less the
 * margin. That confines the potentials to a box round the estimate (the boxstep method of Marsten, Hogan and
 * Blankenship, 1975), so few arcs can matter and subtrees stay small. The box is moved and widened until no flow uses
 * it. At its widest every box arc costs `bigCost`, more than any path saves, and flow left on one proves infeasibility.
 */
import { ADDED, capacity, cost, costOf, firstTrunk, head, hubCount, origin, ROOT, state, UNLIMITED } from "./graph";
import { pathBound } from "./intake";
import { links, next, potential } from "./tree";

export let bigCost: i64 = 0;

export function addBoxArcs(): void {
  bigCost = 4 * i64(pathBound) + 4;
  for (let arc = 2; arc < firstTrunk; arc++) {
    head[arc] = arc >> 1;
    capacity[arc] = UNLIMITED;
    origin[arc] = arc & 1 ? ~ADDED : ADDED;
  }
}

/** The way from the root to a hub along the box arc by which it buys, or sells. */
export function boxWay(hub: i32, buying: bool): i32 {
  return 2 * (2 * hub + i32(!buying));
}

export function isBoxWay(way: i32): bool {
  return way >> 1 < firstTrunk;
}

/** Takes every box arc out of the tree. */
export function emptyBox(): void {
  for (let arc = 2; arc < firstTrunk; arc++) state[arc] = arc & 1 ? -1 : 1;
}

/** Centres the box on the present potentials, and makes the root's potential zero. */
export function centreBox(margin: i64): void {
  const base = potential[ROOT];
  for (let hub = 1; hub < hubCount; hub++) {
    const centre = max(-bigCost, min(bigCost, potential[hub] - base));
    cost[2 * hub] = min(bigCost, centre + margin);
    cost[2 * hub + 1] = max(-bigCost, centre - margin);
  }
}

/** Gives the subtrees that hang from box arcs the potentials that those now call for. */
export function followBox(): void {
  const base = potential[ROOT];
  let shift: i64 = 0;
  for (let v = next[ROOT]; v !== ROOT; v = next[v]) {
    if (links[v].parent === ROOT) shift = isBoxWay(links[v].way) ? costOf(links[v].way) - potential[v] : -base;
    potential[v] += shift;
  }
  potential[ROOT] = 0;
}

/** The flow on all box arcs. */
export function boxFlow(): f64 {
  let total: f64 = 0;
  for (let v = next[ROOT]; v !== ROOT; v = next[links[v].last]) {
    if (isBoxWay(links[v].way)) total += f64(min(links[v].down, links[v].up));
  }
  return total;
}
