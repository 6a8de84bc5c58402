/** Seeded networks of about a given number of lanes. */
import type { Random } from "../test/support/random.ts";
import { Draft, type Network } from "./draft.ts";

interface Place {
  readonly node: number;
  readonly x: number;
  readonly y: number;
}

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: Math.max(1, Math.round(count)) }, (_, index) => make(index));
const squared = (a: Place, b: Place): number => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;

/** A country of 2,500 km a side, where most sites lie round one of 60 towns. */
class Country extends Draft {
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
function closest(places: readonly Place[], target: Place, count: number): number[] {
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

const nodesOf = (places: readonly Place[]): number[] => places.map(({ node }) => node);

/** Every depot has a lane to every customer. */
function dense(random: Random, lanes: number): Network {
  const country = new Country(random);
  const depots = times(Math.sqrt(lanes) / 5, () => country.place(0));
  const customers = times(lanes / depots.length, () => country.place(-country.order()));
  country.stock(nodesOf(depots), country.demand);
  for (const depot of depots) for (const customer of customers) country.road(depot, customer, 4);
  return country.finish();
}

/** Plants feed cross-docks over limited trunk lanes; each customer can be served from ten cross-docks. */
function echelon(random: Random, lanes: number): Network {
  const country = new Country(random);
  const plants = times(Math.sqrt(lanes) / 25, () => country.place(0));
  const docks = times(Math.sqrt(lanes) / 2, () => country.place(0));
  const trunks = plants.length * docks.length;
  const customers = times((lanes - trunks) / 10, () => country.place(-country.order()));
  const { demand } = country;
  country.stock(nodesOf(plants), demand);
  for (const plant of plants)
    for (const dock of docks) country.road(plant, dock, 1.6, (demand / trunks) * random.int(4, 10));
  for (const customer of customers) for (const i of closest(docks, customer, 10)) country.road(docks[i], customer, 5);
  return country.finish();
}

/** 24 weeks of rising demand against level production, with stock carried over or moved to a neighbour. */
function periods(random: Random, lanes: number): Network {
  const weeks = 24;
  const country = new Country(random);
  const customers = times(lanes / weeks / 8, () => country.place(0));
  const depots = times(Math.sqrt(customers.length), () => country.place(0));
  const servers = customers.map((customer) => closest(depots, customer, 8));
  const network = new Country(random);
  let earlier: Place[] = [];
  for (let week = 0; week < weeks; week++) {
    const made = Math.ceil((135 * customers.length) / depots.length);
    const present = depots.map((depot) => ({ ...depot, node: network.node(made) }));
    for (const [i, customer] of customers.entries()) {
      const node = network.node(-Math.ceil(network.order() * (0.7 + week / 30)));
      for (const server of servers[i]) network.road(present[server], { ...customer, node }, 4);
    }
    for (const depot of earlier) {
      const [own, ...neighbours] = closest(present, depot, 9);
      network.lane(depot.node, present[own].node, 40);
      for (const neighbour of neighbours) network.road(depot, present[neighbour], 2);
    }
    // A dear express lane between neighbours in the list keeps every week feasible.
    for (const [i, depot] of present.entries()) network.road(depot, present[(i + 1) % present.length], 12);
    earlier = present;
  }
  return network.finish();
}

/** A street grid with limited two-way streets, few depots and long routes. */
function road(random: Random, lanes: number): Network {
  const side = Math.round(Math.sqrt(lanes) / 2);
  const country = new Country(random);
  const corners = times(side * side, () => country.node(random.chance(0.04) ? -random.int(1, 50) : 0));
  const depots = times(corners.length / 200, () => random.pick(corners));
  country.stock([...new Set(depots)], country.demand);
  for (const corner of corners) {
    for (const step of [1, side]) {
      if (step === 1 ? (corner + 1) % side === 0 : corner + side >= corners.length) continue;
      country.lane(corner, corner + step, random.int(25, 450), random.int(200, 800));
      country.lane(corner + step, corner, random.int(25, 450), random.int(200, 800));
    }
  }
  return country.finish();
}

/** No geography: each site has seven lanes to anywhere, and a dear one to the next site so that all can be reached. */
function scattered(random: Random, lanes: number): Network {
  const draft = new Draft();
  const nodes = times(lanes / 8, () => draft.node(0));
  times(Math.sqrt(nodes.length), () => {
    const amount = random.int(200, 1800);
    draft.supply[random.pick(nodes)] += amount;
    draft.supply[random.pick(nodes)] -= amount;
  });
  for (const node of nodes) {
    times(7, () => draft.lane(node, random.pick(nodes), random.int(1, 9999), random.int(1, 999)));
    draft.lane(node, (node + 1) % nodes.length, 9999);
  }
  return draft.finish();
}

/** One source, one sink and a long mesh between them that is filled nearly to its limit: hard on the simplex method. */
function funnel(random: Random, lanes: number): Network {
  const width = Math.round(Math.cbrt(lanes / 8) * 2);
  const draft = new Draft();
  const [source, sink] = [draft.node(width * 900), draft.node(-width * 900)];
  const layers = times(lanes / 8 / width, () => times(width, () => draft.node(0)));
  for (const node of layers[0]) draft.lane(source, node, 0);
  for (const [depth, layer] of layers.entries()) {
    for (const [i, node] of layer.entries()) {
      const following = layers.at(depth + 1);
      if (!following) draft.lane(node, sink, 0);
      else times(7, () => draft.lane(node, random.pick(following), random.int(1, 4000), random.int(1, 400)));
      draft.lane(node, layer[(i + 1) % width], random.int(1, 4000));
    }
  }
  return draft.finish();
}

export const FAMILIES: Readonly<Record<string, (random: Random, lanes: number) => Network>> = {
  echelon,
  periods,
  dense,
  road,
  random: scattered,
  funnel,
};
