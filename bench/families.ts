/** Seeded networks of about a given number of lanes. */
import type { Random } from "../test/support/random.ts";
import type { Network } from "./draft.ts";
import { funnel, scattered, torus } from "./families/graphs.ts";
import { dense, echelon, periods, product, road } from "./families/logistics.ts";
import { quotes, regional, square, transfers, zones } from "./families/maps.ts";

export const FAMILIES: Readonly<Record<string, (random: Random, lanes: number) => Network>> = {
  quotes,
  zones,
  regional,
  square,
  transfers,
  echelon,
  periods,
  product,
  dense,
  road,
  random: scattered,
  crowded: (random, lanes) => scattered(random, lanes, Math.round(Math.cbrt(lanes))),
  torus,
  funnel,
};
