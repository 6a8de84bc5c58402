/** A scenario's plan beside the base's. */
import { type Changes, changesBetween, sideOfPlan } from "../compare/changes.ts";
import type { Move } from "../compare/comparison.ts";
import { type Amounts, isLarge } from "../exact/amounts.ts";
import { lanePosition } from "../planning/names.ts";
import type { OptimalPlan, Shipments } from "../planning/plan.ts";
import { formatDecimal } from "../tables/numbers/decimal.ts";

const MOVES_SHOWN = 5;

/** Where the scenario was patched, lanes keep their positions, and the many that are unchanged need no pairing. */
export function changesFromBase(base: OptimalPlan, plan: OptimalPlan, isPatched: boolean): Changes {
  const [before, after] = isPatched ? differing(base.shipments, plan.shipments) : [base.shipments, plan.shipments];
  return changesBetween(sideOfPlan({ ...base, shipments: before }), sideOfPlan({ ...plan, shipments: after }));
}

function differing(before: Shipments, after: Shipments): [Shipments, Shipments] {
  const equal = (a: Amounts, b: Amounts): ((row: number, other: number) => boolean) => {
    const [first, second] = [10 ** Math.max(0, b.places - a.places), 10 ** Math.max(0, a.places - b.places)];
    return (row, other) => a.units[row] * first === b.units[other] * second && !isLarge(a.units[row] * first);
  };
  const [sameQuantity, sameRate] = [equal(before.quantity, after.quantity), equal(before.unitCost, after.unitCost)];
  const positionIn = ({ rows, usedLanes }: Shipments, at: number): number =>
    at < usedLanes.length ? lanePosition(rows.lanes, usedLanes[at]) : Number.POSITIVE_INFINITY;
  const [was, is]: number[][] = [[], []];
  for (let old = 0, now = 0; old < before.usedLanes.length || now < after.usedLanes.length; ) {
    const order = positionIn(before, old) - positionIn(after, now);
    const [row, other] = [before.usedLanes[old], after.usedLanes[now]];
    const isSame = order === 0 && sameQuantity(row, other) && sameRate(row, other);
    if (order <= 0) old++;
    if (order >= 0) now++;
    if (order <= 0 && !isSame) was.push(row);
    if (order >= 0 && !isSame) is.push(other);
  }
  return [
    { ...before, usedLanes: Int32Array.from(was) },
    { ...after, usedLanes: Int32Array.from(is) },
  ];
}

export function largestMoves(changes: Changes): Move[] {
  return Array.from({ length: Math.min(MOVES_SHOWN, changes.length) }, (_, rank) => changes.at(rank))
    .filter(({ quantity }) => quantity.change.units !== 0n)
    .map(({ from, to, product = "", period = "", quantity }) => ({
      from,
      to,
      product,
      period,
      before: formatDecimal(quantity.before),
      after: formatDecimal(quantity.after),
    }));
}
