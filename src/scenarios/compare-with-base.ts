/** A scenario's plan beside the base's. */
import { type Changes, changesBetween, sideOfPlan } from "../compare/changes.ts";
import type { Move } from "../compare/comparison.ts";
import type { Amounts } from "../exact/amounts.ts";
import { NONE } from "../exact/graph.ts";
import { times, whole } from "../exact/whole.ts";
import { lanePosition } from "../planning/names.ts";
import type { OptimalPlan, Shipments } from "../planning/plan.ts";
import { IntList } from "../tables/bytes/growing.ts";
import { formatDecimal } from "../tables/numbers/decimal.ts";

const MOVES_SHOWN = 5;

/** A plan's shipments, for finding those that a patched scenario leaves as they are. Its lanes keep their positions. */
export class BaseShipments {
  /** By shipment: its lane's position and origin, which tells the ways of a two-way lane apart, and what it carries. */
  private readonly position: Int32Array;
  private readonly from: Int32Array;
  private readonly quantity: Amounts;

  constructor({ rows: { lanes }, usedLanes, quantity }: Shipments) {
    this.position = usedLanes.map((lane) => lanePosition(lanes, lane));
    this.from = usedLanes.map((lane) => lanes.from[lane]);
    this.quantity = quantity.pick(usedLanes);
  }

  /** By shipment of the scenario: the base's that has the same lane and quantity, or NONE, as for a `repriced` lane. */
  sameAs({ rows: { lanes }, usedLanes, quantity }: Shipments, repriced: Int32Array): Int32Array {
    const same = new Int32Array(usedLanes.length).fill(NONE);
    if (quantity.places < this.quantity.places) return same;
    const factor = whole(10n ** BigInt(quantity.places - this.quantity.places));
    for (let now = 0, old = 0, edited = 0; now < usedLanes.length; now++) {
      const lane = usedLanes[now];
      const position = lanePosition(lanes, lane);
      while (edited < repriced.length && repriced[edited] < lane) edited++;
      if (edited < repriced.length && repriced[edited] === lane) continue;
      while (old < this.position.length && this.position[old] < position) old++;
      for (let at = old; at < this.position.length && this.position[at] === position; at++) {
        if (this.from[at] !== lanes.from[lane] || times(this.quantity.get(at), factor) !== quantity.get(lane)) continue;
        same[now] = at;
      }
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
