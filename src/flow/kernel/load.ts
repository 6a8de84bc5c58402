/**
 * Builds the graph from the caller's arcs. They pass three times through a small window, so that no second copy of
 * them is held: once to be checked and counted, once to tell hubs from leaves, once to be put in place.
 *
 * When supply exceeds demand (the `leq` form), every node gets a free, unlimited arc to the root, which takes what
 * is left over.
 */
import {
  ADDED,
  allocateGraph,
  arcCount,
  cost,
  firstSpoke,
  firstTrunk,
  flippedSpokesOf,
  head,
  hubSupply,
  leafCount,
  leafSupply,
  limitArc,
  origin,
  ROOT,
  spokesOf,
  state,
  tail,
} from "./graph";
import { memoryMark, releaseTo, resetMemory, Table, table, unset, Vector, vector } from "./memory";

/** A leaf's spokes are searched one by one when it is hung, so a node with more arcs than this is a hub. */
const MOST_SPOKES: i32 = 2048;
/** A capacity above this is treated as none; a flow that reached it would be out of range anyway. */
const LARGEST_CAPACITY: f64 = 9007199254740992;

@unmanaged
class Node {
  /** Its supply, with the lower bounds of its arcs moved in. */
  supply: i64;
  /** The capacity of the arcs that could bring what it needs, or take what it has. */
  reach: f64;
  /** The largest size of a cost on its arcs. */
  dearest: f64;
  degree: i32;
  isHub: bool;
  /** Whether it is the less busy end of an arc out, and of an arc in. */
  sends: bool;
  receives: bool;
  /** Keeps the next record aligned. */
  padding: u8;
}

let nodes = unset<Table<Node>>();
export let nodeCount: i32 = 0;
let inputArcs: i32 = 0;
export let hasSlack = false;
/** A node far busier than the average is no ordinary customer, and must not be lost in a sample of them. */
let mostSpokes: i32 = 0;
let graphStart: usize = 0;
let nextTrunk: i32 = 0;
let nextSpoke = unset<Vector<i32>>();
/** By leaf: the most that one of its spokes could ever carry. A capacity of that much is as good as none. */
let ample = unset<Vector<f64>>();

/** By the caller's node: its hub, or the complement of its leaf. */
export let place = unset<Vector<i32>>();
/** The host writes supplies here, and reads potentials back. */
export let nodeValues = unset<Vector<f64>>();

export let windowTail = unset<Vector<i32>>();
export let windowHead = unset<Vector<i32>>();
export let windowCost = unset<Vector<f64>>();
export let windowLower = unset<Vector<f64>>();
export let windowUpper = unset<Vector<f64>>();

export let largestCost: f64 = 0;
export let negativeCosts: i32 = 0;
/** Σ |lower|. */
export let forcedFlow: f64 = 0;
/** Totals over the nodes with something to give, and over those in need. */
export let totalSupply: f64 = 0;
export let totalDemand: f64 = 0;
/** Nodes of either kind. */
export let terminalCount: i32 = 0;
/** No simple path costs more than this, in size. */
export let pathBound: f64 = 0;

export function beginLoad(nodeTotal: i32, arcTotal: i32, window: i32): void {
  resetMemory();
  nodeCount = nodeTotal;
  inputArcs = arcTotal;
  mostSpokes = i32(min(f64(MOST_SPOKES), (8 * f64(arcTotal)) / f64(nodeTotal + 1)));
  nodes = table<Node>(nodeCount);
  place = vector<i32>(nodeCount);
  nodeValues = vector<f64>(nodeCount);
  windowTail = vector<i32>(window);
  windowHead = vector<i32>(window);
  windowCost = vector<f64>(window);
  windowLower = vector<f64>(window);
  windowUpper = vector<f64>(window);
  graphStart = memoryMark();
  largestCost = forcedFlow = totalSupply = totalDemand = pathBound = 0;
  negativeCosts = terminalCount = 0;
}

/** First pass. False when an arc is malformed; the host then finds out which, and why. */
export function surveyArcs(count: i32): bool {
  const all = nodes;
  const limit = u32(nodeCount);
  let largest = largestCost;
  let negative = 0;
  for (let i = 0; i < count; i++) {
    const from = windowTail[i];
    const to = windowHead[i];
    const price = windowCost[i];
    const lower = windowLower[i];
    const upper = windowUpper[i];
    if (u32(from) >= limit || u32(to) >= limit) return false;
    if (trunc(price) !== price || trunc(upper) !== upper || lower > upper) return false;
    if (abs(price) > largest) largest = abs(price);
    negative += i32(price < 0);
    all[from].degree++;
    all[to].degree++;
    if (lower === 0) continue;
    if (trunc(lower) !== lower) return false;
    forcedFlow += abs(lower);
    all[from].supply -= i64(lower);
    all[to].supply += i64(lower);
  }
  largestCost = largest;
  negativeCosts += negative;
  return true;
}

/** Takes in the supplies, times `sign`. False when one is not an integer. */
export function surveyNodes(sign: f64): bool {
  for (let v = 0; v < nodeCount; v++) {
    const given = sign * nodeValues[v];
    if (trunc(given) !== given) return false;
    const node = nodes[v];
    const supply = given + f64(node.supply);
    node.supply += i64(given);
    totalSupply += max(0, supply);
    totalDemand += max(0, -supply);
    terminalCount += i32(supply !== 0);
  }
  hasSlack = totalSupply > totalDemand;
  return true;
}

/** Second pass: the busier end of each arc is a hub. */
export function markHubs(count: i32): void {
  const all = nodes;
  for (let i = 0; i < count; i++) {
    const from = all[windowTail[i]];
    const to = all[windowHead[i]];
    const size = abs(windowCost[i]);
    const hub = from.degree >= to.degree ? from : to;
    hub.isHub = true;
    if (size > hub.dearest) hub.dearest = size;
    if (hub === from) {
      to.receives = true;
      if (to.supply <= 0) to.reach += windowUpper[i] - windowLower[i];
    } else {
      from.sends = true;
      if (from.supply > 0) from.reach += windowUpper[i] - windowLower[i];
    }
  }
}

/** A leaf must be able to hang from a spoke with room left towards it, as a strongly feasible tree demands. */
function canBeLeaf(node: Node): bool {
  if (node.isHub || node.degree > mostSpokes) return false;
  return node.supply > 0 ? hasSlack || node.reach >= f64(node.supply) : node.reach > f64(-node.supply);
}

/** How many nodes could be leaves. Also sets `pathBound`: each arc has a marked end, which a path meets twice at most. */
export function countLeaves(): i32 {
  let count = 0;
  for (let v = 0; v < nodeCount; v++) {
    count += i32(canBeLeaf(nodes[v]));
    pathBound += 2 * nodes[v].dearest;
  }
  return count;
}

function mostThrough(node: Node): f64 {
  if (!node.receives) return f64(node.supply);
  return node.sends ? Infinity : totalSupply - totalDemand - f64(node.supply);
}

function setArc(arc: i32, from: i32, price: i64, index: i32): void {
  tail[arc] = from;
  cost[arc] = price;
  origin[arc] = index;
  state[arc] = (index >> 31) | 1;
}

/** Numbers the hubs and the leaves, and adds the root's arcs. */
export function layOut(withLeaves: bool): void {
  releaseTo(graphStart);
  let hubs = 1;
  let leaves = 0;
  let spokes = 0;
  for (let v = 0; v < nodeCount; v++) {
    if (withLeaves && canBeLeaf(nodes[v])) {
      place[v] = ~leaves++;
      spokes += nodes[v].degree + i32(hasSlack);
    } else {
      place[v] = hubs++;
    }
  }
  allocateGraph(hubs, leaves, inputArcs + (hasSlack ? nodeCount : 0) - spokes, spokes, inputArcs);
  nextSpoke = vector<i32>(leaves);
  ample = vector<f64>(leaves);
  nextTrunk = firstTrunk;
  let spoke = firstSpoke;
  for (let v = 0; v < nodeCount; v++) {
    const at = place[v];
    const supply = nodes[v].supply;
    hubSupply[ROOT] -= supply;
    if (at >= 0) {
      hubSupply[at] = supply;
      if (!hasSlack) continue;
      head[nextTrunk] = at;
      setArc(nextTrunk++, ROOT, 0, ~ADDED);
    } else {
      leafSupply[~at] = supply;
      ample[~at] = mostThrough(nodes[v]);
      spokesOf[~at] = nextSpoke[~at] = spoke;
      spoke += nodes[v].degree;
      flippedSpokesOf[~at] = spoke;
      if (hasSlack) setArc(spoke++, ROOT, 0, ~ADDED);
    }
  }
  spokesOf[leafCount] = arcCount;
}

/** The trunk by which a hub's surplus goes to the root, or 0 when the form has none. */
export function slackArc(hub: i32): i32 {
  return hasSlack ? firstTrunk + hub - 1 : 0;
}

/** Third pass. */
export function placeArcs(count: i32, first: i32): void {
  for (let i = 0; i < count; i++) {
    let from = place[windowTail[i]];
    let to = place[windowHead[i]];
    let price = i64(windowCost[i]);
    let index = first + i;
    const room = windowUpper[i] - windowLower[i];
    if (from < 0) {
      const leaf = from;
      from = to;
      to = leaf;
      price = -price;
      index = ~index;
    }
    let arc = nextTrunk;
    if (to >= 0) {
      head[nextTrunk++] = to;
    } else if (index >= 0) {
      arc = nextSpoke[~to];
      nextSpoke[~to] = arc + 1;
    } else {
      arc = flippedSpokesOf[~to] - 1;
      flippedSpokesOf[~to] = arc;
    }
    setArc(arc, from, price, index);
    if (room <= LARGEST_CAPACITY && (to >= 0 || room < ample[~to])) limitArc(arc, i64(room));
  }
}
