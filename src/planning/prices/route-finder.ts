/**
 * Cheapest routes between many pairs of nodes, as the throughput limits need.
 *
 * Within a part of the residual network the distance is zero, and the route follows a spanning tree of its free arcs.
 * Between parts, two searches run towards each other on the graph of parts and stop as soon as they cannot improve on
 * where they met. The one with less to scan goes next, so a large part is seldom scanned at all.
 */
import { type Groups, groupBy, NodeQueue } from "../graph.ts";
import { NONE } from "../model.ts";
import { least, type Whole } from "../whole.ts";
import type { Residual } from "./residual.ts";
import { exactDistance, NO_ROUTE, type Route } from "./shortest-paths.ts";

/** One half of the search. Its arrays are by part, and are cleaned after each use. */
class Frontier {
  readonly distance: Float64Array;
  /** The move by which a part was reached. */
  readonly via: Int32Array;
  readonly queue = new NodeQueue();
  readonly moves: Groups;
  readonly far: Int32Array;
  #scanned = 0;
  readonly #reached: number[] = [];

  constructor(near: Int32Array, far: Int32Array, partCount: number) {
    this.distance = new Float64Array(partCount).fill(Number.POSITIVE_INFINITY);
    this.via = new Int32Array(partCount);
    this.moves = groupBy(near, partCount);
    this.far = far;
  }

  restart(part: number): void {
    for (const reached of this.#reached) this.distance[reached] = Number.POSITIVE_INFINITY;
    this.#reached.length = 0;
    this.queue.size = 0;
    this.#scanned = 0;
    this.reach(part, 0, NONE);
  }

  reach(part: number, distance: number, via: number): void {
    this.distance[part] = distance;
    this.via[part] = via;
    // Equal distances are taken in order of arrival, which keeps routes short.
    this.queue.push(part, distance, -this.#reached.push(part));
  }

  get workAfterNext(): number {
    const part = this.queue.nearestNode;
    return this.#scanned + this.moves.starts[part + 1] - this.moves.starts[part];
  }

  takeNext(): number {
    this.#scanned = this.workAfterNext;
    return this.queue.pop();
  }
}

export class RouteFinder {
  readonly #residual: Residual;
  readonly #ahead: Frontier;
  readonly #behind: Frontier;
  /** By node: the move from its parent in the spanning tree, and its depth there. */
  readonly #fromParent: Int32Array;
  readonly #depth: Int32Array;

  constructor(residual: Residual) {
    const nodeCount = residual.part.length;
    const { fromPart, toPart } = bestMovesBetweenParts(residual);
    this.#residual = residual;
    this.#ahead = new Frontier(fromPart, toPart, nodeCount);
    this.#behind = new Frontier(toPart, fromPart, nodeCount);
    this.#fromParent = new Int32Array(nodeCount);
    this.#depth = new Int32Array(nodeCount).fill(NONE);
    this.#growTrees();
  }

  find(source: number, target: number): Route {
    const { part, potential, from, to, room } = this.#residual;
    const [ahead, behind] = [this.#ahead, this.#behind];
    const meeting = this.#meet(part[source], part[target]);
    if (meeting === NONE) return NO_ROUTE;

    const crossings: number[] = [];
    for (let move = ahead.via[meeting]; move !== NONE; move = ahead.via[part[from[move]]]) crossings.push(move);
    crossings.reverse();
    for (let move = behind.via[meeting]; move !== NONE; move = behind.via[part[to[move]]]) crossings.push(move);
    let width: Whole = Number.POSITIVE_INFINITY;
    let at = source;
    for (const move of crossings) {
      width = least(width, least(this.#roomInTree(at, from[move]), room.get(move)));
      at = to[move];
    }
    const distance = exactDistance(ahead.distance[meeting] + behind.distance[meeting]);
    return {
      cost: distance + (potential[target] - potential[source]),
      room: least(width, this.#roomInTree(at, target)),
    };
  }

  /** A part on a shortest path, or NONE. */
  #meet(source: number, target: number): number {
    const { cost } = this.#residual;
    const [ahead, behind] = [this.#ahead, this.#behind];
    ahead.restart(source);
    behind.restart(target);
    if (source === target) return source;
    let meeting = NONE;
    let shortest = Number.POSITIVE_INFINITY;
    while (ahead.queue.nearestDistance + behind.queue.nearestDistance < shortest) {
      const side = ahead.workAfterNext <= behind.workAfterNext ? ahead : behind;
      const other = side === ahead ? behind : ahead;
      const here = side.queue.nearestDistance;
      if (here > side.distance[side.queue.nearestNode]) {
        side.queue.pop();
        continue;
      }
      const part = side.takeNext();
      const { starts, items } = side.moves;
      for (let i = starts[part]; i < starts[part + 1]; i++) {
        const next = side.far[items[i]];
        const there = here + cost[items[i]];
        if (there >= side.distance[next] || there >= shortest) continue;
        side.reach(next, there, items[i]);
        if (there + other.distance[next] < shortest) {
          shortest = there + other.distance[next];
          meeting = next;
        }
      }
    }
    return meeting;
  }

  #roomInTree(source: number, target: number): Whole {
    const { from, opposite, room } = this.#residual;
    let width: Whole = Number.POSITIVE_INFINITY;
    for (let [up, down] = [source, target]; up !== down; ) {
      if (this.#depth[up] >= this.#depth[down]) {
        width = least(width, room.get(opposite[this.#fromParent[up]]));
        up = from[this.#fromParent[up]];
      } else {
        width = least(width, room.get(this.#fromParent[down]));
        down = from[this.#fromParent[down]];
      }
    }
    return width;
  }

  #growTrees(): void {
    const { to, opposite, forward } = this.#residual;
    const { starts, items } = forward.moves;
    const depth = this.#depth;
    const queue = new Int32Array(depth.length);
    for (let root = 0, first = 0, end = 0; root < depth.length; root++) {
      if (depth[root] !== NONE) continue;
      depth[root] = 0;
      for (queue[end++] = root; first < end; first++) {
        const node = queue[first];
        for (let i = starts[node]; i < starts[node + 1]; i++) {
          const child = to[items[i]];
          if (opposite[items[i]] === NONE || depth[child] !== NONE) continue;
          depth[child] = depth[node] + 1;
          this.#fromParent[child] = items[i];
          queue[end++] = child;
        }
      }
    }
  }
}

/** By move: the parts that it joins if it is the cheapest and then the roomiest between them, else NONE. */
function bestMovesBetweenParts({ part, from, to, cost, room }: Residual): { fromPart: Int32Array; toPart: Int32Array } {
  const crossingFrom = from.map((node, move) => (part[node] === part[to[move]] ? NONE : part[node]));
  const fromPart = new Int32Array(from.length).fill(NONE);
  const toPart = new Int32Array(from.length).fill(NONE);
  const bestInto = new Int32Array(part.length).fill(NONE);
  for (const move of groupBy(crossingFrom, part.length).items) {
    const rival = bestInto[part[to[move]]];
    if (rival !== NONE && crossingFrom[rival] === crossingFrom[move]) {
      if (cost[rival] < cost[move] || (cost[rival] === cost[move] && room.units[rival] >= room.units[move])) continue;
      fromPart[rival] = toPart[rival] = NONE;
    }
    bestInto[part[to[move]]] = move;
    fromPart[move] = crossingFrom[move];
    toPart[move] = part[to[move]];
  }
  return { fromPart, toPart };
}
