/** Invented geography for the families. */
import type { Random } from "../../test/support/random.ts";
import { Draft } from "../draft.ts";

export interface Place {
  readonly node: number;
  readonly x: number;
  readonly y: number;
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: Math.max(1, Math.round(count)) }, (_, index) => make(index));
export const squared = (a: Place, b: Place): number => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;

/** A country of 2,500 km a side, where most sites lie round one of 60 towns. */
export class Country extends Draft {
  private readonly random: Random;
  private readonly towns: number[][];

  constructor(random: Random) {
    super();
    this.random = random;
    this.towns = times(60, () => [random.int(0, 2500), random.int(0, 2500), random.int(150, 450)]);
  }

  place(supply: number): Place {
    const [x, y, spread] = this.random.pick(this.towns);
    const offset = (): number => spread * (this.random.next() - this.random.next());
    return { node: this.node(supply), x: x + offset(), y: y + offset() };
  }

  /** Mostly small orders, and some large. */
  order(): number {
    return Math.ceil(300 * this.random.next() ** 2 + 1e-9);
  }

  road(from: Place, to: Place, centsPerKm: number, capacity?: number): void {
    const quoted = Math.sqrt(squared(from, to)) * centsPerKm * (0.92 + 0.16 * this.random.next());
    this.lane(from.node, to.node, 200 + quoted, capacity);
  }

  /** Shares 8% more than `demand` unevenly among the nodes. */
  stock(nodes: readonly number[], demand: number): void {
    const shares = nodes.map(() => this.random.int(10, 30));
    const whole = shares.reduce((a, b) => a + b);
    for (const [i, node] of nodes.entries()) this.supply[node] = Math.ceil((1.08 * demand * shares[i]) / whole);
  }
}

/** The indexes of the `count` places closest to `target`. */
export function closest(places: readonly Place[], target: Place, count: number): number[] {
  const found: number[] = [];
  let farthest = Infinity;
  for (let i = 0; i < places.length; i++) {
    if (squared(places[i], target) >= farthest) continue;
    found.push(i);
    if (found.length < 3 * count) continue;
    found.sort((a, b) => squared(places[a], target) - squared(places[b], target)).length = count;
    farthest = squared(places[found[count - 1]], target);
  }
  return found.sort((a, b) => squared(places[a], target) - squared(places[b], target)).slice(0, count);
}

export const nodesOf = (places: readonly Place[]): number[] => places.map(({ node }) => node);
