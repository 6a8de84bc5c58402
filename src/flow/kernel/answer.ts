/** Reads flows, potentials and cuts out of the final tree, in the caller's numbering. */
import { bigCost, isBoxWay } from "./box";
import {
  ADDED,
  arcCount,
  capacity,
  cost,
  emptyState,
  firstSpoke,
  firstTrunk,
  head,
  hubCount,
  leafCount,
  NONE,
  origin,
  ROOT,
  spokesOf,
  state,
  tail,
} from "./graph";
import { nodeValues, place } from "./intake";
import { leafPotential, leaves, slotCount } from "./leaves";
import { unset, Vector, vector } from "./memory";
import { addEdge, beginPaths, distance, search, startAt } from "./paths";
import { links, next, potential } from "./tree";

/** The caller's arcs that carry more than their lower bound, and how much more. */
export let usedArcs = unset<Vector<i32>>();
export let usedAmounts = unset<Vector<f64>>();
export let usedCount: i32 = 0;

export function beginFlows(): void {
  usedArcs = vector<i32>(ADDED);
  usedAmounts = vector<f64>(ADDED);
  usedCount = 0;
}

export function reportFlow(arc: i32, amount: i64): void {
  const index = origin[arc] < 0 ? ~origin[arc] : origin[arc];
  if (index === ADDED || amount === 0) return;
  usedArcs[usedCount] = index;
  usedAmounts[usedCount++] = f64(amount);
}

function reportTreeArc(way: i32, down: i64, up: i64): void {
  reportFlow(way >> 1, (way & 1 ? -1 : 1) === emptyState(way >> 1) ? up : down);
}

export function readTreeFlows(): void {
  beginFlows();
  for (let v = next[ROOT]; v !== ROOT; v = next[v]) reportTreeArc(links[v].way, links[v].down, links[v].up);
  for (let index = 0; index < leafCount; index++) {
    const leaf = leaves[index];
    if (leaf.anchor < hubCount) reportTreeArc(leaf.way, leaf.down, leaf.up);
  }
  for (let arc = firstTrunk; arc < arcCount; arc++) if (state[arc] === -emptyState(arc)) reportFlow(arc, capacity[arc]);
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
export function levelParts(): void {
  const part = vector<i32>(slotCount());
  const tops = vector<i32>(hubCount);
  let parts = 1;
  let rootIsUsed = false;
  for (let v = next[ROOT]; v !== ROOT; v = next[v]) {
    if (isBoxWay(links[v].way)) tops[parts] = v;
    part[v] = isBoxWay(links[v].way) ? parts++ : part[links[v].parent];
    if (part[v] === 0) rootIsUsed = true;
  }
  if (parts === 1) return;
  beginPaths(parts, arcCount);
  if (parts > 2 || rootIsUsed || arcCount - firstTrunk > ADDED) {
    for (let arc = firstTrunk; arc < firstSpoke; arc++) addBorder(part, arc, part[head[arc]], potential[head[arc]]);
    for (let index = 0; index < leafCount; index++) {
      const own = leafPotential(leaves[index]);
      const end = part[leaves[index].anchor];
      for (let arc = spokesOf[index]; arc < spokesOf[index + 1]; arc++) {
        if (part[tail[arc]] !== end) addBorder(part, arc, end, own);
      }
    }
  }
  for (let p = 0; p < parts; p++) startAt(p, potential[ROOT] - potential[tops[p]]);
  search();
  for (let v = next[ROOT]; v !== ROOT; v = next[v]) potential[v] += distance[part[v]];
  potential[ROOT] += distance[0];
}

function potentialOf(node: i32): i64 {
  const at = place[node];
  return (at < 0 ? leafPotential(leaves[~at]) : potential[at]) - potential[ROOT];
}

export function readTreePotentials(nodes: i32): void {
  for (let v = 0; v < nodes; v++) nodeValues[v] = f64(potentialOf(v));
}

/** With the box at its widest: marks the nodes that buy from it or hang below one that does. No more can reach them. */
export function readCut(nodes: i32): void {
  for (let v = 0; v < nodes; v++) nodeValues[v] = f64(potentialOf(v) > bigCost / 2);
}
