/**
 * Solves flow problems that share limits, and proves the answer.
 *
 * There are three aims, in order: keep the limits, then the least penalty, then the least cost. One search serves all
 * three, with a fine for breaking a limit and a weight on the penalty. If its answer breaks a limit or has a penalty, a
 * search for that aim alone either proves that it cannot be helped, or shows that the fine or weight must be raised.
 */
import { DeadlineError, ExactRangeError } from "../flow/index.ts";
import { compare, type Decimal, multiply, subtract } from "../tables/numbers/decimal.ts";
import { exactFlows, type Flows } from "./exact-flows.ts";
import { loadHighs } from "./highs.ts";
import { approximate } from "./numbers.ts";
import type { Objective } from "./priced-commodity.ts";
import type { Conflict, CoupledOptions, CoupledProblem, CoupledResult, Proof, Solved } from "./problem.ts";
import { prove } from "./proof.ts";
import { ration } from "./rationing.ts";
import { CommodityOutcome, type Point, relax } from "./relaxation.ts";
import { breach, type Found, Search } from "./search.ts";
import { Workspace } from "./workspace.ts";

/** How far beyond its bound a load may be. */
const LIMIT_TOLERANCE = 1e-6;
/** The gap of an optimal solution, relative to its cost or to 1. */
const OPTIMAL_GAP = 1e-8;
/** Thirds get the first number of decimal places, and the second if the proof needs them. */
const DIGITS = [9, 12];
/** By how much a fine or a weight is raised, and how often at most. */
const RAISE = 100;
const MOST_RAISES = 20;

/**
 * If the commodities' own optima keep the limits, `apart` is asked first, and an answer from it is returned. The caller
 * can then solve them in its own way, and HiGHS is never loaded.
 */
export async function solveCoupled<Apart = never>(
  problem: CoupledProblem,
  options: CoupledOptions = {},
  apart?: () => Apart | undefined,
): Promise<CoupledResult | Apart> {
  const space = new Workspace(problem, options);
  const { usualCost, usualSize } = space;
  const weight = space.hasPenalties ? 1000 * usualCost : 0;
  const objective = { withCosts: true, weight, fine: (100_000 * usualCost) / usualSize, usual: usualCost };
  const unpriced = new Float64Array(space.sign.length);
  const first = caught(() => relax(space, objective, unpriced));
  if ("status" in first && first.status === "infeasible") return first;
  const isApart = "price" in first && breach(space, first.excess) === 0 && first.price.every((price) => price === 0);
  const answer = isApart ? apart?.() : undefined;
  if (answer !== undefined) return answer;

  const search = new Search(await loadHighs(), space);
  const result = "status" in first ? first : caught(() => solveInOrder(space, search, objective, first));
  // As in one network, being infeasible wins over being unbounded.
  return result.status === "unbounded" ? (caught(() => findConflict(space, search, unpriced)) ?? result) : result;
}

function caught<T>(work: () => T): T | CommodityOutcome["result"] {
  try {
    return work();
  } catch (error) {
    if (error instanceof CommodityOutcome) return error.result;
    throw error;
  }
}

function solveInOrder(space: Workspace, search: Search, first: Objective, unpriced: Point): Solved | Conflict {
  const { usualSize } = space;
  let { weight, fine } = first;
  let { price } = unpriced;
  let least: LeastPenalty | undefined;
  let isFeasible = false;
  for (let raises = 0; raises < MOST_RAISES; raises++) {
    const objective = { ...first, weight, fine };
    const found = search.run(objective, price, raises === 0 ? unpriced : undefined);
    price = found.best.price;
    if (found.finished && breach(space, found.excess) > 0) {
      const conflict = isFeasible ? undefined : findConflict(space, search, scaled(price, 1 / (fine * usualSize)));
      if (conflict) return conflict;
      isFeasible = true;
      fine *= RAISE;
      continue;
    }
    const draft = found.finished ? search.wholeDraft(objective, found) : found.draft;
    const flowsTo = (digits: number): Flows =>
      breach(space, found.excess) > 0
        ? ration(space, objective, price, draft, found.excess)
        : exactFlows(space, draft, digits);
    const flows = flowsTo(DIGITS[0]);
    const penalty = approximate(flows.penalty);
    if (penalty > 0 || space.hasRewards) least ??= leastPenalty(space, search, penalty, scaled(price, 1 / weight));
    if (least?.isSettled && found.finished && !isLeast(penalty, least.reached)) {
      weight *= RAISE;
      fine *= RAISE;
      continue;
    }
    return certify(space, objective, found, flows, flowsTo, least);
  }
  throw new ExactRangeError("costs", "the prices of the shared limits are too large");
}

function scaled(price: Float64Array, factor: number): Float64Array {
  return price.map((value) => value * factor);
}

function isLeast(penalty: number, bound: number): boolean {
  return penalty - bound <= 1e-7 + 1e-9 * Math.abs(penalty);
}

/** Undefined when the limits can all hold. */
function findConflict(space: Workspace, search: Search, start: Float64Array): Conflict | undefined {
  const objective = { withCosts: false, weight: 0, fine: 1 / space.usualSize, usual: 1 };
  const found = search.run(objective, start);
  if (breach(space, found.excess) === 0) return undefined;
  const proof = prove(space, objective, found.best.price, DIGITS[1]);
  if (proof.value.units > 0n)
    return { status: "conflict", proof, loads: exactFlows(space, found.draft, DIGITS[0]).loads };
  if (!found.finished) throw new DeadlineError("the time ran out while sharing the limits");
  return undefined;
}

interface LeastPenalty {
  readonly proof: Proof;
  /** The least without the limits. */
  readonly apart: Decimal;
  /** The least that any flows were found to have. It is not settled if time ran out. */
  readonly reached: number;
  readonly isSettled: boolean;
}

function leastPenalty(space: Workspace, search: Search, known: number, start: Float64Array): LeastPenalty {
  let objective: Objective = { withCosts: false, weight: 1, fine: 1000 / space.usualSize, usual: 1 };
  // Mostly the limits are not to blame, and the commodities alone show it.
  const apart = prove(space, objective, scaled(start, 0), 0);
  if (isLeast(known, approximate(apart.value)))
    return { proof: apart, apart: apart.value, reached: known, isSettled: true };
  if (space.isTimeUp()) return { proof: apart, apart: apart.value, reached: known, isSettled: false };
  let found = search.run(objective, start);
  for (let raises = 0; raises < MOST_RAISES && found.finished && breach(space, found.excess) > 0; raises++) {
    objective = { ...objective, fine: objective.fine * RAISE };
    found = search.run(objective, found.best.price);
  }
  return {
    proof: prove(space, objective, found.best.price, DIGITS[1]),
    apart: apart.value,
    reached: found.value,
    isSettled: found.finished,
  };
}

/** Checks the flows against the limits and bounds their cost, with more digits if the first are too few. */
function certify(
  space: Workspace,
  objective: Objective,
  found: Found,
  first: Flows,
  flowsTo: (digits: number) => Flows,
  least: LeastPenalty | undefined,
): Solved {
  let best: Solved | undefined;
  for (const digits of found.finished ? DIGITS : DIGITS.slice(0, 1)) {
    const flows = digits === DIGITS[0] ? first : flowsTo(digits);
    if (!keepsLimits(space, flows)) continue;
    const proof = prove(space, objective, found.best.price, digits);
    const bound = subtract(proof.value, multiply(proof.weight, flows.penalty));
    const penaltyProof = flows.penalty.units > 0n || space.hasRewards ? least?.proof : undefined;
    const isPenaltyShared = penaltyProof !== undefined && compare(flows.penalty, (least as LeastPenalty).apart) > 0;
    const isProved =
      approximate(subtract(flows.cost, bound)) <= OPTIMAL_GAP * Math.max(1, Math.abs(approximate(flows.cost))) &&
      isLeast(approximate(flows.penalty), penaltyProof ? approximate(penaltyProof.value) : 0);
    const lowerBound = compare(bound, flows.cost) < 0 ? bound : flows.cost;
    best = { status: isProved ? "optimal" : "feasible", ...flows, lowerBound, proof, penaltyProof, isPenaltyShared };
    if (isProved) break;
  }
  if (best) return best;
  if (!found.finished) throw new DeadlineError("the time ran out while sharing the limits");
  throw new ExactRangeError("quantities", "the loads are too large to keep the shared limits to within a millionth");
}

function keepsLimits({ problem, sign }: Workspace, { loads }: Flows): boolean {
  return problem.limits.every(
    ({ bound }, limit) => approximate(subtract(loads[limit], bound)) * sign[limit] <= LIMIT_TOLERANCE,
  );
}
