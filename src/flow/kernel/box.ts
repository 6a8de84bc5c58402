/**
 * The box: artificial arcs that make any start feasible without spoiling good potentials.
 *
 * A hub that the first tree cannot balance buys what it lacks from the root, at its estimated potential plus a margin,
 * or sells what it has over, at the estimate less the margin. The usual single huge cost would throw the estimate away;
 * a small margin keeps potentials near it, so few arcs can matter and subtrees stay small. The box is centred anew and
 * widened until no flow uses it. At its widest every box arc costs `bigCost`, more than any path saves.
 *
 * Box arcs are never gathered as candidates, so one that has left the tree is gone at the next scan.
 */
import { ADDED, cost, costOf, firstTrunk, head, hubCount, origin, ROOT, tail } from "./graph";
import { pathBound } from "./load";
import { links, next, potential } from "./tree";

/** Keeps the box where no sum overflows. */
const FARTHEST: i64 = 1 << 60;

export let bigCost: f64 = 0;

export function addBoxArcs(): void {
  bigCost = 4 * pathBound + 4;
  for (let arc = 2; arc < firstTrunk; arc++) {
    tail[arc] = ROOT;
    head[arc] = arc >> 1;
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

export function isBuyingWay(way: i32): bool {
  return isBoxWay(way) && (way & 2) === 0;
}

/** Centres the box on the present potentials; or, once the margin is `bigCost`, on zero. */
export function centreBox(margin: f64): void {
  for (let hub = 1; hub < hubCount; hub++) {
    const centre = margin < bigCost ? max(-FARTHEST, min(FARTHEST, potential[hub] - potential[ROOT])) : 0;
    cost[2 * hub] = centre + i64(margin);
    cost[2 * hub + 1] = centre - i64(margin);
  }
}

/** Centres the box anew, and gives the subtrees that hang from it the potentials that it now calls for. */
export function moveBox(margin: f64): void {
  centreBox(margin);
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
