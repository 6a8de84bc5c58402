/** Changes that take a network off the easy path. */
import { type Random, seeded } from "../test/support/random.ts";
import type { Network } from "./draft.ts";
import { FAMILIES } from "./families.ts";

/** Sites and lanes in random order. */
function shuffled({ form, supply, tail, head, cost, upper }: Network, random: Random): Network {
  const oldNode = random.shuffle([...supply.keys()]);
  const oldLane = random.shuffle([...tail.keys()]);
  const newNode = new Int32Array(oldNode.length);
  for (const [node, old] of oldNode.entries()) newNode[old] = node;
  return {
    form,
    supply: Float64Array.from(oldNode, (node) => supply[node]),
    tail: Int32Array.from(oldLane, (lane) => newNode[tail[lane]]),
    head: Int32Array.from(oldLane, (lane) => newNode[head[lane]]),
    cost: Float64Array.from(oldLane, (lane) => cost[lane]),
    upper: Float64Array.from(oldLane, (lane) => upper[lane]),
  };
}

/** A third of the stock is missing, so all of it ships and demand goes short. */
function short(network: Network): Network {
  return { ...network, form: "geq", supply: network.supply.map((own) => (own > 0 ? Math.floor((own * 2) / 3) : own)) };
}

/** No lane can carry all that its customer wants. */
function capped(network: Network, random: Random): Network {
  const upper = network.upper.map((limit, lane) => {
    const demand = -network.supply[network.head[lane]];
    return demand > 0 ? Math.ceil(demand * (0.35 + 0.6 * random.next())) : limit;
  });
  return { ...network, upper };
}

const VARIANTS: Readonly<Record<string, (network: Network, random: Random) => Network>> = {
  shuffled,
  short,
  capped,
};

/** A network by name: a family, then any variants, as in `echelon+short+shuffled`. */
export function generate(name: string, lanes: number, seed: number): Network {
  const [family, ...variants] = name.split("+");
  if (!Object.hasOwn(FAMILIES, family) || !variants.every((variant) => Object.hasOwn(VARIANTS, variant))) {
    throw new Error(
      `"${name}" is not one of ${Object.keys(FAMILIES)}, with any of +${Object.keys(VARIANTS).join(", +")}`,
    );
  }
  const random = seeded(seed);
  return variants.reduce((network, variant) => VARIANTS[variant](network, random), FAMILIES[family](random, lanes));
}
