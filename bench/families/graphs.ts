/** Graphs in the manner of the field's standard generators. */
import type { Random } from "../../test/support/random.ts";
import { Draft, type Network } from "../draft.ts";
import { times } from "./country.ts";

/** No geography, as in NETGEN: lanes go anywhere, and a dear one from each site to the next lets all be reached. */
export function scattered(random: Random, lanes: number, degree = 8): Network {
  const draft = new Draft();
  const nodes = times(lanes / degree, () => draft.node(0));
  times(Math.sqrt(nodes.length), () => {
    const amount = random.int(200, 1800);
    draft.supply[random.pick(nodes)] += amount;
    draft.supply[random.pick(nodes)] -= amount;
  });
  for (const node of nodes) {
    times(degree - 1, () => draft.lane(node, random.pick(nodes), random.int(1, 9999), random.int(1, 999)));
    draft.lane(node, (node + 1) % nodes.length, 9999);
  }
  return draft.finish();
}

/** One source, one sink and a long mesh between them that is filled nearly to its limit: hard on the simplex method. */
export function funnel(random: Random, lanes: number): Network {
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

/**
 * A grid on a torus, as in GOTO: cut open between one source and one sink, with arcs that grow narrower the further
 * they jump. The supply is what the cut can carry, so a dear path through all nodes keeps it feasible.
 */
export function torus(random: Random, lanes: number): Network {
  const height = Math.round(Math.cbrt(lanes / 8));
  const width = Math.round(lanes / 8 / height);
  const draft = new Draft();
  const [source, sink] = [draft.node(0), draft.node(0)];
  const rows = times(height, () => times(width, () => draft.node(0)));
  for (const [y, row] of rows.entries()) {
    for (const [x, node] of row.entries()) {
      for (let jump = 1; jump <= 5; jump++) {
        const [cents, capacity] = [random.int(0, 10_000), random.int(1, 1000) / 4 ** (jump - 1)];
        draft.lane(node, row[x + jump] ?? sink, cents, capacity);
        if (x + jump < width) continue;
        draft.lane(source, row[(x + jump) % width], cents, capacity);
        draft.supply[source] += Math.ceil(capacity);
      }
      for (const jump of [1, 2]) draft.lane(node, rows[(y + jump) % height][x], random.int(0, 8), 1000);
    }
  }
  const path = [source, ...rows.flat(), sink];
  for (let i = 1; i < path.length; i++) draft.lane(path[i - 1], path[i], 10_000 / height);
  draft.supply[sink] = -draft.supply[source];
  return draft.finish();
}
