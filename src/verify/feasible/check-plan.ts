/** Holds a plan to every rule, one product at a time. */
import type { SolveOptions } from "../../flow/index.ts";
import type { Shipped } from "../reading/shipped.ts";
import type { StoredStock } from "../reading/stored-stock.ts";
import type { Terms } from "../terms.ts";
import type { Breaches } from "./breaches.ts";
import { checkLegs } from "./legs.ts";
import { settleSites } from "./sites.ts";
import { Tally } from "./tally.ts";

export interface StatedPlan {
  readonly shipped: Shipped;
  /** Without it, depots draw and hold in the cheapest way that the shipments allow. */
  readonly stock: StoredStock | undefined;
}

/** The tally means nothing once there is a breach. */
export async function checkPlan(
  terms: Terms,
  { shipped, stock }: StatedPlan,
  breaches: Breaches,
  options: SolveOptions,
): Promise<Tally> {
  const tally = new Tally(terms, options, (conditions) => {
    const flow = shipped.flowOf(conditions);
    const known = {
      flow,
      traffic: checkLegs(conditions, flow, breaches),
      stated: new Uint8Array(conditions.siteArcs.length),
    };
    stock?.state(conditions, known);
    settleSites(conditions, known, breaches, { ...options, onProgress: undefined });
    return flow;
  });
  tally.loads.check(breaches);
  return tally;
}
