/** Networks like those over real maps: a few cities want most of the goods, and costs follow distance exactly. */
import type { Random } from "../../test/support/random.ts";
import type { Network } from "../draft.ts";
import { Country, closest, nodesOf, type Place, squared, times } from "./country.ts";

const km = (a: Place, b: Place): number => Math.sqrt(squared(a, b));

/** Sizes fall with rank, by Zipf's law. */
function towns(country: Country, count: number): Place[] {
  return times(count, (rank) => country.place(-Math.ceil(20_000 / (rank + 1) ** 0.75)));
}

/** Depots of one size, whatever the demand around them. */
function depots(country: Country, count: number, spare: number): Place[] {
  const each = Math.ceil((country.demand * spare) / Math.max(1, Math.round(count)));
  return times(count, () => country.place(each));
}

function everyPair(
  random: Random,
  lanes: number,
  senders: number,
  spare: number,
  cents: (km: number) => number,
): Network {
  const country = new Country(random);
  const customers = towns(country, lanes / Math.max(1, Math.round(senders)));
  for (const depot of depots(country, senders, spare)) {
    for (const customer of customers) country.lane(depot.node, customer.node, cents(km(depot, customer)));
  }
  return country.finish();
}

/** A few depots each quote every town. */
export function quotes(random: Random, lanes: number): Network {
  return everyPair(random, lanes, Math.sqrt(lanes) / 15, 1.06, (far) => 400 + 8 * far);
}

/** The same under a parcel tariff, which makes many lanes tie. */
export function zones(random: Random, lanes: number): Network {
  return everyPair(random, lanes, Math.sqrt(lanes) / 15, 1.06, (far) => 250 * Math.ceil(far / 200));
}

/** As many depots as towns, and next to no stock to spare. */
export function square(random: Random, lanes: number): Network {
  return everyPair(random, lanes, Math.sqrt(lanes), 1, (far) => 8 * far);
}

/** Each town has its twenty nearest depots, and every two depots a trunk lane. */
export function regional(random: Random, lanes: number): Network {
  const country = new Country(random);
  const customers = towns(country, lanes / 21);
  const hubs = depots(country, Math.sqrt(lanes / 21), 1.5);
  for (const customer of customers) {
    for (const i of closest(hubs, customer, 20))
      country.lane(hubs[i].node, customer.node, 400 + 8 * km(hubs[i], customer));
  }
  for (const from of hubs)
    for (const to of hubs) if (from !== to) country.lane(from.node, to.node, 250 + 3 * km(from, to));
  return country.finish();
}

/** Stores even out their stock with their 34 nearest neighbours, or at a higher price through forty hubs. */
export function transfers(random: Random, lanes: number): Network {
  const country = new Country(random);
  const stores = times(lanes / 36, () => country.place(random.int(-24, 27)));
  const hubs = times(40, () => country.place(0));
  for (const store of stores) {
    for (const i of closest(stores, store, 35).slice(1))
      country.lane(stores[i].node, store.node, 150 + 8 * km(stores[i], store));
    const hub = hubs[closest(hubs, store, 1)[0]];
    country.lane(store.node, hub.node, 1500 + 8 * km(store, hub));
    country.lane(hub.node, store.node, 1500 + 8 * km(store, hub));
  }
  for (const from of hubs) for (const to of hubs) if (from !== to) country.lane(from.node, to.node, 4 * km(from, to));
  country.stock(nodesOf(hubs), country.demand / 100);
  return country.finish();
}
