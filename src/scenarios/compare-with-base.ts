/** A scenario's plan beside the base's. */
import { type Changes, changesBetween, sideOfPlan } from "../compare/changes.ts";
import type { Move } from "../compare/comparison.ts";
import { isLarge } from "../exact/amounts.ts";
import { NONE } from "../exact/graph.ts";
import { lanePosition } from "../planning/names.ts";
import type { OptimalPlan, Shipments } from "../planning/plan.ts";
import { IntList } from "../tables/bytes/growing.ts";
import { formatDecimal } from "../tables/numbers/decimal.ts";

const MOVES_SHOWN = 5;

/** A plan's shipments, for finding those that a patched scenario leaves as they are. Its lanes keep their positions. */
export class BaseShipments {
  private readonly shipments: Shipments;
  /** By shipment. A figure that a double does not hold exactly is NaN, and so equals nothing. */
  private readonly position: Int32Array;
  private readonly quantity: Float64Array;
  private readonly unitCost: Float64Array;

  constructor(shipments: Shipments) {
    const { rows, usedLanes, quantity, unitCost } = shipments;
    const exact = ({ units }: Shipments["quantity"]): Float64Array =>
      Float64Array.from(usedLanes, (lane) => (isLarge(units[lane]) ? Number.NaN : units[lane]));
    this.shipments = shipments;
    this.position = usedLanes.map((lane) => lanePosition(rows.lanes, lane));
    this.quantity = exact(quantity);
    this.unitCost = exact(unitCost);
  }

  /** By shipment of the scenario: the base's that has the same lane, quantity and rate, or NONE. */
  sameAs({ rows: { lanes }, usedLanes, quantity, unitCost }: Shipments): Int32Array {
    const same = new Int32Array(usedLanes.length).fill(NONE);
    const quantityFactor = 10 ** (quantity.places - this.shipments.quantity.places);
    const costFactor = 10 ** (unitCost.places - this.shipments.unitCost.places);
    if (quantityFactor < 1 || costFactor < 1) return same;
    for (let now = 0, old = 0; now < usedLanes.length; now++) {
      const lane = usedLanes[now];
      const position = lanePosition(lanes, lane);
      while (old < this.position.length - 1 && this.position[old] < position) old++;
      const [amount, rate] = [quantity.units[lane], unitCost.units[lane]];
      if (this.position[old] !== position || isLarge(amount) || isLarge(rate)) continue;
      if (this.quantity[old] * quantityFactor === amount && this.unitCost[old] * costFactor === rate) same[now] = old;
    }
    return same;
  }
}

/** The shipments that are the `same` need no pairing. */
export function changesFromBase(base: OptimalPlan, plan: OptimalPlan, same: Int32Array | undefined): Changes {
  const [before, after] = same ? differing(base.shipments, plan.shipments, same) : [base.shipments, plan.shipments];
  return changesBetween(sideOfPlan({ ...base, shipments: before }), sideOfPlan({ ...plan, shipments: after }));
}

function differing(before: Shipments, after: Shipments, same: Int32Array): [Shipments, Shipments] {
  const [was, is] = [new IntList(), new IntList()];
  let old = 0;
  for (let now = 0; now < same.length; now++) {
    if (same[now] === NONE) is.push(after.usedLanes[now]);
    for (; old <= same[now]; old++) if (old < same[now]) was.push(before.usedLanes[old]);
  }
  for (; old < before.usedLanes.length; old++) was.push(before.usedLanes[old]);
  return [
    { ...before, usedLanes: was.values() },
    { ...after, usedLanes: is.values() },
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
