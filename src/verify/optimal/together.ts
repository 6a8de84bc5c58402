/** Judges a feasible plan whose products share limits. */
import type { SolveOptions } from "../../flow/index.ts";
import { add, compare, type Decimal, multiply, subtract, ZERO } from "../../tables/numbers/decimal.ts";
import type { Tally } from "../feasible/tally.ts";
import type { Tolls } from "../reading/stored-prices.ts";
import { MILLIONTH } from "../shared-limits.ts";
import type { Finding } from "../verdict.ts";
import { solveApart } from "./apart.ts";

const ONE: Decimal = { units: 1n, places: 0 };
/** The share of its cost by which an optimal plan may be above its bound. */
const OPTIMAL_GAP: Decimal = { units: 1n, places: 8 };

/** Prices that may prove a plan. */
export interface Evidence {
  readonly tolls: Tolls | undefined;
  /** What a unit of penalty is charged beside the tolls. */
  readonly weight: Decimal | undefined;
}

interface Proved {
  /** No plan with as small a penalty costs less. */
  readonly lowerBound: Decimal | undefined;
  readonly deliversMost: boolean;
}

/** Unless `searches`, a plan that its own prices do not prove is left with what they do prove. */
export async function judgeTogether(
  tally: Tally,
  own: Evidence,
  _searches: boolean,
  options: SolveOptions,
): Promise<Finding> {
  const first = prove(tally, own, options);
  return findingOf(tally, first, own.tolls ? "own prices" : "new prices");
}

function prove(tally: Tally, { tolls, weight }: Evidence, options: SolveOptions): Proved {
  const { penalty } = tally;
  if (penalty.units === 0n || !weight) {
    // Ranked by penalty first, the products' costs bound only plans that leave as little unmet as they do.
    const apart = solveApart(tally, { tolls: tolls?.cost }, options);
    const deliversMost = penalty.units === 0n || (apart !== undefined && compare(apart.penalty, penalty) === 0);
    return { lowerBound: deliversMost ? apart?.cost : undefined, deliversMost };
  }
  const charge = weight.units < 0n ? ZERO : weight;
  const apart = solveApart(tally, { tolls: tolls?.cost, weight: charge }, options);
  const least = solveApart(tally, { tolls: tolls?.penalty, weight: ONE, withoutCosts: true }, options);
  return {
    lowerBound: apart && subtract(apart.cost, multiply(charge, penalty)),
    deliversMost: least !== undefined && !deliversMore(least.cost, penalty),
  };
}

function findingOf({ cost }: Tally, { lowerBound, deliversMost }: Proved, proof: "own prices" | "new prices"): Finding {
  if (!deliversMost) return { status: "feasible", lowerBound, unproved: "that no plan delivers more" };
  if (!lowerBound || isCheaper(lowerBound, cost))
    return { status: "feasible", lowerBound, unproved: "that no plan costs less" };
  return { status: "optimal", proof, lowerBound: compare(lowerBound, cost) < 0 ? lowerBound : cost };
}

/** By more than the rounding of thirds explains. */
function isCheaper(other: Decimal, cost: Decimal): boolean {
  const size = { ...cost, units: cost.units < 0n ? -cost.units : cost.units };
  return compare(subtract(cost, other), multiply(OPTIMAL_GAP, compare(size, ONE) > 0 ? size : ONE)) > 0;
}

function deliversMore(other: Decimal, penalty: Decimal): boolean {
  return compare(subtract(penalty, other), add(MILLIONTH, multiply(OPTIMAL_GAP, penalty))) > 0;
}
