/** Dijkstra's algorithm from any number of starts, over a list of edges whose lengths are zero or more. */
import { NONE, UNLIMITED } from "./graph";
import { rawTable, rawVector, Table, unset, Vector, vector } from "./memory";

@unmanaged
class Edge {
  length: i64;
  to: i32;
  /** The next edge from the same node. */
  sibling: i32;
}

@unmanaged
class Entry {
  key: i64;
  node: i32;
  edge: i32;
}

/** By node; UNLIMITED where no path leads. */
export let distance = unset<Vector<i64>>();
/** By node: the tag of the last edge on its path, or NONE. */
export let reachedBy = unset<Vector<i32>>();
/** The nodes reached, nearest first. */
export let settled = unset<Vector<i32>>();
export let settledCount: i32 = 0;

let edges = unset<Table<Edge>>();
let tags = unset<Vector<i32>>();
let edgeCount: i32 = 0;
let firstEdge = unset<Vector<i32>>();
/** A binary heap from index 1. A node is entered again when it comes nearer, and its stale entries are skipped. */
let heap = unset<Table<Entry>>();
let heapSize: i32 = 0;

export function beginPaths(nodes: i32, mostEdges: i32): void {
  distance = vector<i64>(nodes);
  reachedBy = vector<i32>(nodes);
  settled = vector<i32>(nodes);
  firstEdge = vector<i32>(nodes);
  edges = rawTable<Edge>(mostEdges);
  tags = rawVector<i32>(mostEdges);
  heap = rawTable<Entry>(nodes + mostEdges + 2);
  settledCount = edgeCount = heapSize = 0;
  for (let v = 0; v < nodes; v++) {
    distance[v] = UNLIMITED;
    firstEdge[v] = NONE;
  }
}

export function addEdge(from: i32, to: i32, length: i64, tag: i32): void {
  const edge = edges[edgeCount];
  edge.length = length;
  edge.to = to;
  edge.sibling = firstEdge[from];
  tags[edgeCount] = tag;
  firstEdge[from] = edgeCount++;
}

function move(to: i32, from: i32): void {
  v128.store(changetype<usize>(heap[to]), v128.load(changetype<usize>(heap[from])));
}

function reach(node: i32, key: i64, edge: i32): void {
  distance[node] = key;
  let at = ++heapSize;
  for (; at > 1 && heap[at >> 1].key > key; at >>= 1) move(at, at >> 1);
  heap[at].key = key;
  heap[at].node = node;
  heap[at].edge = edge;
}

export function startAt(node: i32, initial: i64): void {
  reach(node, initial, NONE);
}

function dropNearest(): void {
  const last = heapSize--;
  const key = heap[last].key;
  let at = 1;
  for (let child = 2; child < last; child = 2 * at) {
    child += i32(heap[child + 1].key < heap[child].key);
    if (heap[child].key >= key) break;
    move(at, child);
    at = child;
  }
  move(at, last);
}

function settleNearest(): void {
  const key = heap[1].key;
  const node = heap[1].node;
  const by = heap[1].edge;
  dropNearest();
  if (key > distance[node]) return;
  settled[settledCount++] = node;
  reachedBy[node] = by === NONE ? NONE : tags[by];
  for (let index = firstEdge[node]; index !== NONE; index = edges[index].sibling) {
    const edge = edges[index];
    if (key + edge.length < distance[edge.to]) reach(edge.to, key + edge.length, index);
  }
}

export function search(): void {
  while (heapSize > 0) settleNearest();
}
