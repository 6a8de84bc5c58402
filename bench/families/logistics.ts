/** Logistics networks in which sites are of like size. */
import type { Random } from "../../test/support/random.ts";
import type { Network } from "../draft.ts";
import { Country, closest, nodesOf, type Place, times } from "./country.ts";

/** Every depot has a lane to every customer. */
export function dense(random: Random, lanes: number): Network {
  const country = new Country(random);
  const depots = times(Math.sqrt(lanes) / 5, () => country.place(0));
  const customers = times(lanes / depots.length, () => country.place(-country.order()));
  country.stock(nodesOf(depots), country.demand);
  for (const depot of depots) for (const customer of customers) country.road(depot, customer, 4);
  return country.finish();
}

/** Plants feed cross-docks over limited trunk lanes; each customer can be served from ten cross-docks. */
export function echelon(random: Random, lanes: number): Network {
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
export function periods(random: Random, lanes: number): Network {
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
export function road(random: Random, lanes: number): Network {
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

/** One product over 12 weeks: plants, hubs that hold stock, and a dear way for each customer's week to go short. */
export function product(random: Random, lanes: number): Network {
  const weeks = 12;
  const country = new Country(random);
  const customers = times(lanes / weeks / 5, () => country.place(0));
  const hubs = times(Math.sqrt(customers.length) * 0.7, () => country.place(0));
  const plants = times(3, () => country.place(0));
  const servers = customers.map((customer) => closest(hubs, customer, 4));
  const network = new Country(random);
  const outside = network.node(0);
  let earlier: Place[] = [];
  for (let week = 0; week < weeks; week++) {
    const present = hubs.map((hub) => ({ ...hub, node: network.node(0) }));
    for (const plant of plants) {
      const node = network.node(35 * customers.length);
      for (const hub of present) network.road({ ...plant, node }, hub, 1.2);
    }
    for (const [i, hub] of earlier.entries()) network.lane(hub.node, present[i].node, 30);
    for (const [i, customer] of customers.entries()) {
      const wanted = Math.ceil(network.order() * (1 + 0.4 * Math.sin(week / 2)));
      const node = network.node(-wanted);
      for (const server of servers[i]) network.road(present[server], { ...customer, node }, 5);
      network.lane(outside, node, 40_000, wanted);
    }
    earlier = present;
  }
  network.supply[outside] = network.demand;
  return network.finish();
}
