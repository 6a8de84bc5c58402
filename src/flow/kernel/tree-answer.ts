/** The end of the simplex method: flows and potentials from the final tree. */
import { beginAnswer, reportFlow, reportPotentials } from "./answer";
import { isBoxWay } from "./box";
import {
  arcCount,
  capacityOf,
  cost,
  emptyState,
  firstSpoke,
  firstTrunk,
  head,
  hubCount,
  leafCount,
  NONE,
  ROOT,
  spokesOf,
  state,
  tail,
} from "./graph";
import { leafPotential, leaves, slotCount } from "./leaves";
import { hasSlack } from "./load";
import { Vector, vector } from "./memory";
import { addEdge, beginPaths, distance, search, startAt } from "./paths";
import { links, next, potential } from "./tree";

function reportTreeArc(way: i32, down: i64, up: i64): void {
  reportFlow(way >> 1, (way & 1 ? -1 : 1) === emptyState(way >> 1) ? up : down);
}

function reportFlows(): void {
  for (let v = next[ROOT]; v !== ROOT; v = next[v]) reportTreeArc(links[v].way, links[v].down, links[v].up);
  for (let index = 0; index < leafCount; index++) {
    const leaf = leaves[index];
    if (leaf.anchor < hubCount) reportTreeArc(leaf.way, leaf.down, leaf.up);
  }
  for (let arc = firstTrunk; arc < arcCount; arc++)
    if (state[arc] === -emptyState(arc)) reportFlow(arc, capacityOf(arc));
}

function addBorder(part: Vector<i32>, arc: i32, end: i32, endPotential: i64): void {
  const start = part[tail[arc]];
  if (start === end) return;
  const reduced = cost[arc] + potential[tail[arc]] - endPotential;
  if (state[arc] > 0) addEdge(start, end, reduced, NONE);
  else addEdge(end, start, -reduced, NONE);
}

/**
 * Removes the box's traces from the potentials. A part of the tree that hangs from an idle box arc can move as a whole,
 * so every part is moved to the highest level at which its top is at most zero and no reduced cost changes sign.
 * What results is made of real costs only.
 */
function levelParts(): void {
  const part = vector<i32>(slotCount());
  const tops = vector<i32>(hubCount);
  let parts = 1;
  for (let v = next[ROOT]; v !== ROOT; v = next[v]) {
    if (isBoxWay(links[v].way)) tops[parts] = v;
    part[v] = isBoxWay(links[v].way) ? parts++ : part[links[v].parent];
  }
  // Without slack arcs, nothing joins the root's own part to another.
  if (parts <= (hasSlack ? 1 : 2)) return;
  beginPaths(parts, arcCount);
  for (let arc = firstTrunk; arc < firstSpoke; arc++) addBorder(part, arc, part[head[arc]], potential[head[arc]]);
  for (let index = 0; index < leafCount; index++) {
    const own = leafPotential(leaves[index]);
    const end = part[leaves[index].anchor];
    for (let arc = spokesOf[index]; arc < spokesOf[index + 1]; arc++) {
      if (part[tail[arc]] !== end) addBorder(part, arc, end, own);
    }
  }
  for (let p = 0; p < parts; p++) startAt(p, potential[ROOT] - potential[tops[p]]);
  search();
  for (let v = next[ROOT]; v !== ROOT; v = next[v]) potential[v] += distance[part[v]];
  potential[ROOT] += distance[0];
}

export function finishSimplex(): void {
  levelParts();
  beginAnswer();
  reportFlows();
  reportPotentials(
    (place: i32): i64 => (place < 0 ? leafPotential(leaves[~place]) : potential[place]) - potential[ROOT],
  );
}
