/** From valid input to an outcome: model, solve, explain. */

import { checkpoint } from "../exact/checkpoint.ts";
import { type Optimum, type Solution, solveNetwork } from "../exact/solve-network.ts";
import { ExactRangeError, type SolveOptions } from "../flow/index.ts";
import type { PlanInput } from "../input/plan-input.ts";
import { add, type Decimal, subtract, ZERO } from "../tables/numbers/decimal.ts";
import { brokenMinimums, findCauses } from "./infeasible/causes.ts";
import { partialFlow } from "./infeasible/partial-plan.ts";
import { causeMessages } from "./infeasible/wording.ts";
import { buildModel, type Model } from "./model.ts";
import * as notices from "./notices.ts";
import type { InfeasiblePlan, OptimalPlan, Outcome, UnboundedPlan } from "./plan.ts";
import { lanePrices } from "./prices/lane-prices.ts";
import { canonicalPotentials } from "./prices/potentials.ts";
import { buildResidual } from "./prices/residual.ts";
import { outsideRoutes } from "./prices/shortest-paths.ts";
import { demandPrices, type Pricing, supplyPrices, throughputPrices } from "./prices/site-prices.ts";
import { settleExcess, toShipments } from "./shipments.ts";
import { type Closure, closeLanes, findClosure } from "./solving/closed-lanes.ts";
import {
  buildTariff,
  fittingPlaces,
  largestCost,
  roundLanesUp,
  type Tariff,
  writtenLaneCost,
  writtenPlaces,
} from "./solving/tariff.ts";
import { costColumns, costsRefused, quantitiesRefused } from "./solving/unrepresentable.ts";
import { unround } from "./solving/unround.ts";

const NO_LANES = new Int32Array(0);

/** Throws an `UnrepresentableError` for numbers out of range, and a `DeadlineError` when time runs out. */
export function planNetwork(input: PlanInput, options: SolveOptions = {}): Outcome {
  checkpoint(options, "building the network");
  try {
    const places = fittingPlaces(input, largestCost(costColumns(input)));
    return (
      (places < writtenPlaces(input) ? planAroundProhibitiveLanes(input, options) : undefined) ??
      planIfFeasible(buildModel(input), places, NO_LANES, options) ??
      explainIfInfeasible(input, places, undefined, options) ??
      fail("the network has no plan, yet no bottleneck")
    );
  } catch (error) {
    if (!(error instanceof ExactRangeError)) throw error;
    throw error.of === "costs" ? costsRefused(input) : quantitiesRefused(input);
  }
}

/** Tries `work` with ever fewer decimal places in the costs, until every sum of them is in range. */
function withMostPlaces<T>(most: number, work: (places: number) => T): T {
  for (let places = most; places >= 0; places--) {
    try {
      return work(places);
    } catch (error) {
      if (!(error instanceof ExactRangeError && error.of === "costs")) throw error;
    }
  }
  throw new ExactRangeError("costs", "the costs are too large even without decimals");
}

function fail(fault: string): never {
  throw new Error(fault);
}

/** Undefined when there are no such lanes, or when there is a plan and it needs them. */
function planAroundProhibitiveLanes(input: PlanInput, options: SolveOptions): Outcome | undefined {
  const model = buildModel(input);
  const closure = findClosure(model);
  if (!closure) return undefined;
  closeLanes(model, closure.lanes);
  return (
    planIfFeasible(model, fittingPlaces(input, closure.largestCost), closure.lanes, options) ??
    explainIfInfeasible(input, fittingPlaces(input, closure.lastResort), closure, options)
  );
}

function planIfFeasible(
  model: Model,
  mostPlaces: number,
  closedLanes: Int32Array,
  options: SolveOptions,
): Outcome | undefined {
  return withMostPlaces(mostPlaces, (places) => {
    const tariff = buildTariff(model, places, closedLanes);
    const solution =
      places < writtenPlaces(model.input)
        ? solveWithRounding(model, tariff, options)
        : solveNetwork(model.network, tariff.cost, options);
    if (solution.status === "optimal") return explainOptimal(model, tariff, solution, closedLanes, options);
    return solution.status === "unbounded" ? explainUnbounded(model, solution.cycle) : undefined;
  });
}

/** The outcome is that of the costs as written, and `tariff` is left agreeing with it. */
function solveWithRounding(model: Model, tariff: Tariff, options: SolveOptions): Solution {
  let solution = solveNetwork(model.network, tariff.cost, options);
  if (solution.status === "unbounded" && describeLoop(model, solution.cycle).gainPerUnit.units <= 0n) {
    roundLanesUp(model, tariff);
    solution = solveNetwork(model.network, tariff.cost, options);
  }
  if (solution.status !== "optimal") return solution;
  const { potential } = canonicalPricing(model, tariff, solution, options);
  return unround(model, tariff, { ...solution, potential }, options);
}

function canonicalPricing(
  model: Model,
  tariff: Tariff,
  optimum: Optimum,
  options: SolveOptions,
): Pick<Pricing, "residual" | "routes" | "potential"> {
  checkpoint(options, "pricing");
  const residual = buildResidual(model, tariff.cost, optimum);
  checkpoint(options, "pricing");
  const routes = outsideRoutes(residual, model.outside);
  return { residual, routes, potential: canonicalPotentials(model, residual, routes) };
}

function explainOptimal(
  model: Model,
  tariff: Tariff,
  optimum: Optimum,
  closedLanes: Int32Array,
  options: SolveOptions,
): OptimalPlan {
  const { input, form } = model;
  settleExcess(model, optimum.flow);
  const shipments = toShipments(model, optimum.flow, tariff);
  const pricing = { model, tariff, shipments, ...canonicalPricing(model, tariff, optimum, options) };
  checkpoint(options, "pricing");
  const roundedTo = tariff.places < writtenPlaces(input) ? tariff.places : undefined;
  return {
    status: "optimal",
    form,
    shipments,
    prices: {
      supply: supplyPrices(pricing),
      demand: demandPrices(pricing),
      throughput: throughputPrices(pricing, options),
    },
    lanePrices: lanePrices(pricing, closedLanes),
    roundedTo,
    messages: [
      ...notices.unmetDemandNotices(input, shipments),
      ...notices.excessNotices(model, optimum.flow),
      ...notices.roundingNotices(input, roundedTo),
      ...notices.closedLaneNotices(input, closedLanes),
    ],
  };
}

/** Only lanes are without limits, apart from the excess arcs, which form no loop. This one starts at its first lane. */
function describeLoop(model: Model, cycle: Int32Array): { loop: Int32Array; gainPerUnit: Decimal } {
  const start = cycle.indexOf(cycle.reduce((a, b) => Math.min(a, b)));
  const loop = cycle.map((_, i) => cycle[(start + i) % cycle.length]);
  const cost = loop.reduce((sum: Decimal, lane) => add(sum, writtenLaneCost(model, lane)), ZERO);
  return { loop, gainPerUnit: subtract(ZERO, cost) };
}

function explainUnbounded(model: Model, cycle: Int32Array): UnboundedPlan {
  const { input, form } = model;
  const { loop, gainPerUnit } = describeLoop(model, cycle);
  const messages = [notices.loopNotice(input, loop, gainPerUnit, "error")];
  return { status: "unbounded", form, loop, gainPerUnit, messages };
}

function explainIfInfeasible(
  input: PlanInput,
  mostPlaces: number,
  closure: Closure | undefined,
  options: SolveOptions,
): InfeasiblePlan | undefined {
  const relaxed = buildModel(input, { relaxed: true });
  checkpoint(options, "finding the bottlenecks");
  const { flow, loop } = withMostPlaces(mostPlaces, (places) =>
    partialFlow(relaxed, buildTariff(relaxed, places, closure?.lanes ?? NO_LANES, closure?.lastResort).cost, options),
  );
  checkpoint(options, "finding the bottlenecks");
  const causes = findCauses(relaxed, flow);
  if (causes.length === 0) return undefined;
  const partial = toShipments(relaxed, flow);
  const messages = [
    ...causeMessages(relaxed, causes),
    ...notices.partialPlanNotices(input, partial, brokenMinimums(relaxed, flow)),
    ...notices.excessNotices(relaxed, flow),
  ];
  const endless = loop && describeLoop(relaxed, loop);
  if (endless && endless.gainPerUnit.units > 0n)
    messages.push(notices.loopNotice(input, endless.loop, endless.gainPerUnit, "warning"));
  return { status: "infeasible", form: relaxed.form, causes, partial, messages };
}
