/** What one solve leaves for the next. */
import { NONE } from "../../exact/graph.ts";
import type { Model } from "../model.ts";
import type { Start } from "../plan.ts";

function eachExit({ throughputArc, network }: Model, visit: (site: number, exit: number) => void): void {
  for (const arc of throughputArc) if (arc !== NONE) visit(network.tail[arc], network.head[arc]);
}

export function startOf(model: Model, potential: Float64Array, places: number): Start {
  const leaving = potential.slice(0, model.input.sites.ids.length);
  eachExit(model, (site, exit) => {
    leaving[site] = potential[exit];
  });
  return { leaving, places };
}

/** By node of a model with the same sites: roughly its potential, in units of 10^−places. */
export function guessFrom(start: Start, model: Model, places: number): Float64Array {
  const guess = new Float64Array(model.network.supply.length);
  const factor = 10 ** (places - start.places);
  for (let site = 0; site < start.leaving.length; site++) guess[site] = start.leaving[site] * factor;
  eachExit(model, (site, exit) => {
    guess[exit] = guess[site];
  });
  return guess;
}
