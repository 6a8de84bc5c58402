/** From the solution of one model to shipments, prices and causes. */

import type { Amounts } from "../exact/amounts.ts";
import { checkpoint } from "../exact/checkpoint.ts";
import { indicesWhere } from "../exact/graph.ts";
import type { SolveOptions } from "../flow/index.ts";
import { findCauses } from "./infeasible/causes.ts";
import { flowOn, type Model, planForm } from "./model.ts";
import type { Excess, Findings, InfeasiblePlan, OptimalPlan, Unworded } from "./plan.ts";
import { lanePrices } from "./prices/lane-prices.ts";
import { limitPrices, throughputPrices } from "./prices/limit-prices.ts";
import { demandPrices, type Pricing, pricingOf, supplyPrices } from "./prices/site-prices.ts";
import { toShipments } from "./shipments.ts";
import { brokenMinimums, shortRows } from "./solving/partial-flow.ts";
import type { ModelSolution, RelaxedModel, SolvedModel } from "./solving/solve-model.ts";
import { writtenPlaces } from "./solving/tariff.ts";

export function explain(model: Model, solution: ModelSolution, options: SolveOptions): Findings {
  if (solution.status === "optimal") return explainOptimal(solution, options);
  if (solution.status === "infeasible") return explainInfeasible(solution);
  return { ...solution, form: planForm(model) };
}

function explainOptimal(solved: SolvedModel, options: SolveOptions): Unworded<OptimalPlan> {
  const { model, tariff, flow, closedLanes } = solved;
  const shipments = toShipments(model, flow, tariff);
  const pricing = pricingOf(solved, shipments, options);
  checkpoint(options, "pricing");
  return {
    status: "optimal",
    form: planForm(model),
    shipments,
    ...priceTables(pricing),
    lanePrices: lanePrices(pricing),
    causes: model.most && shortRows(model, flow).length > 0 ? findCauses(model, flow) : [],
    roundedTo: tariff.places < writtenPlaces(model.input) ? tariff.places : undefined,
    excesses: excesses(model, flow),
    closedLanes,
  };
}

function explainInfeasible({ model, flow, loop }: RelaxedModel): Unworded<InfeasiblePlan> {
  // In `most`, unmet demand is no reason for having no plan.
  const causes = findCauses(model, flow).filter(({ kind }) => !model.most || kind === "minimum");
  if (causes.length === 0) throw new Error("the network has no plan, yet no bottleneck");
  const laneCount = model.input.lanes.from.length;
  return {
    status: "infeasible",
    form: planForm(model),
    causes,
    partial: toShipments(model, flow),
    excesses: excesses(model, flow),
    brokenLanes: brokenMinimums(model, flow).filter((arc) => arc < laneCount),
    endless: loop && loop.gainPerUnit.units > 0n ? loop : undefined,
  };
}

export function priceTables(pricing: Pricing): Pick<OptimalPlan, "prices" | "limitPrices"> {
  return {
    prices: { supply: supplyPrices(pricing), demand: demandPrices(pricing), throughput: throughputPrices(pricing) },
    limitPrices: limitPrices(pricing),
  };
}

export function excesses({ excessArc, input }: Model, flow: Amounts): Excess[] {
  const sites = indicesWhere(
    excessArc.length,
    (site) => flowOn(flow, excessArc[site]) > 0 && site !== input.unrolled?.keeper,
  );
  return Array.from(sites, (site) => ({ site, amount: flow.decimal(flow.get(excessArc[site])) }));
}
