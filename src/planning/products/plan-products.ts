/** Plans products and periods: each product is unrolled, solved and explained as a plain network, then folded back. */
import { Amounts } from "../../exact/amounts.ts";
import { checkpoint } from "../../exact/checkpoint.ts";
import { times } from "../../exact/whole.ts";
import type { SolveOptions } from "../../flow/index.ts";
import type { PlanInput } from "../../input/plan-input.ts";
import { compare, type Decimal } from "../../tables/numbers/decimal.ts";
import { explain } from "../explain.ts";
import { buildModel } from "../model.ts";
import type { Findings } from "../plan.ts";
import { solveModel } from "../solving/solve-model.ts";
import { type Catalog, catalogOf } from "./catalog.ts";
import { fold } from "./fold.ts";
import { joinProducts } from "./join.ts";
import type { ProductPlan } from "./product-plan.ts";
import { countedArcs, isFloor, type SharedLimits, sharedLimits } from "./shared-limits.ts";
import { unroll } from "./unroll.ts";

export async function planProducts(input: PlanInput, options: SolveOptions): Promise<Findings> {
  const catalog = catalogOf(input);
  const limits = sharedLimits(catalog);
  if (limits.kind.length > 0) return planWithSharedLimits(catalog, limits, options);
  const plans = Array.from({ length: catalog.productCount }, (_, product) => planProduct(catalog, product, options));
  return joinProducts(input, plans);
}

/** The product alone, as if it shared no limit. */
function planProduct(catalog: Catalog, product: number, options: SolveOptions): ProductPlan {
  const unrolled = unroll(catalog, product);
  const model = buildModel(unrolled.input);
  const own = optionsFor(catalog, product, options);
  return fold(
    catalog,
    unrolled,
    solveModel(model, own, (solution) => explain(model, solution, own)),
  );
}

/** With several products, progress is told by product rather than by the solver's steps. */
function optionsFor({ productCount }: Catalog, product: number, options: SolveOptions): SolveOptions {
  checkpoint(options, productCount > 1 ? `planning product ${product + 1} of ${productCount}` : "building the network");
  return productCount > 1 ? { ...options, onProgress: undefined } : options;
}

function planWithSharedLimits(catalog: Catalog, limits: SharedLimits, options: SolveOptions): Findings {
  const sizes = catalog.input.products?.size;
  const size = Amounts.of(sizes, catalog.productCount, sizes?.places ?? 0, 1);
  const used = Amounts.filled(limits.kind.length, limits.bound.places + size.places);
  const plans = Array.from({ length: catalog.productCount }, (_, product) => {
    const unrolled = unroll(catalog, product);
    const model = buildModel(unrolled.input);
    const own = optionsFor(catalog, product, options);
    const [findings, solution] = solveModel(model, own, (found) => [explain(model, found, own), found] as const);
    if (solution.status === "unbounded") throw new Error("shared limits that bind cannot be planned yet");
    const counted = countedArcs(limits, unrolled, solution.model);
    for (const [at, arc] of counted.arcs.entries())
      used.add(counted.limits[at], times(solution.flow.get(arc), size.get(product)));
    return fold(catalog, unrolled, findings);
  });
  const isBroken = (kind: SharedLimits["kind"][number], limit: number): boolean =>
    compare(used.at(limit) as Decimal, limits.bound.at(limit) as Decimal) === (isFloor(kind) ? -1 : 1);
  if (limits.kind.some(isBroken)) throw new Error("shared limits that bind cannot be planned yet");
  return joinProducts(catalog.input, plans);
}
