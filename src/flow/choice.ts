/** Which method suits a network, from its structure alone. */
import type { Network, Shape } from "./intake.ts";
import type { Engine } from "./problem.ts";

/** An arc is narrow when the average supply or demand is this many times its capacity. */
const NARROW = 16;
/** From about here on, the subtrees that pivots shift in a graph without geography cost more than scaling does. */
const LARGE_NODES = 600_000;
const HOPS = 10;

/** With `auto`, the simplex engine hands over once it has made this many pivots a node. It mostly needs one to five. */
export const MOST_PIVOTS_PER_NODE = 20;

/** Implicit leaves pay when most nodes are leaves, as customers are. */
export function usesLeaves({ nodes, leaves }: Shape): boolean {
  return leaves >= 2 * (nodes - leaves);
}

/** Flow must then be spread over many arcs, and the simplex method fills only one a pivot. */
function isMostlyNarrow({ lower, upper }: Network, { arcs, meanQuantity }: Shape): boolean {
  const looks = Math.min(arcs, 1000);
  let narrow = 0;
  for (let look = 0; upper && look < looks; look++) {
    // Steps of the golden ratio fall in with no pattern that the rows may have.
    const arc = Math.floor(((look * 0.6180339887) % 1) * arcs);
    const room = upper[arc] - (lower ? lower[arc] : 0);
    if (room > 0 && room * NARROW < meanQuantity) narrow++;
  }
  return narrow > looks / 2;
}

/** Whether a few hops from a few nodes reach much of the graph, as they never do on a map. */
function lacksGeography({ tail, head }: Network, { nodes, arcs }: Shape): boolean {
  const reachedAt = new Uint8Array(nodes);
  for (let eighth = 1; eighth < 8; eighth++) reachedAt[head[Math.floor((arcs * eighth) / 8)]] = 1;
  let reached = 0;
  for (let hop = 1; hop <= HOPS; hop++) {
    for (let arc = 0; arc < arcs; arc++) {
      if (reachedAt[tail[arc]] !== hop || reachedAt[head[arc]] !== 0) continue;
      reachedAt[head[arc]] = hop + 1;
      reached++;
    }
  }
  return reached > nodes / 2;
}

export function chooseEngine(network: Network, shape: Shape): Engine {
  if (usesLeaves(shape)) return "simplex";
  if (isMostlyNarrow(network, shape)) return "cost-scaling";
  return shape.nodes >= LARGE_NODES && lacksGeography(network, shape) ? "cost-scaling" : "simplex";
}
