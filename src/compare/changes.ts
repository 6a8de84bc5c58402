/** What changed from one plan to another. */
import type { PlanInput } from "../input/plan-input.ts";
import { laneId } from "../planning/names.ts";
import type { OptimalPlan } from "../planning/plan.ts";
import { pairRows, UNPAIRED } from "../stored/pair-rows.ts";
import { carriedAsShipped, readStoredPlan, type ShipmentRows, type StoredPlan } from "../stored/stored-plan.ts";
import type { SourceFile } from "../tables/bytes/source.ts";
import { add, compare, type Decimal, formatDecimal, multiply, subtract, ZERO } from "../tables/numbers/decimal.ts";

/** One side of a comparison. A figure is undefined where only a summary could give it, and none does. */
export interface Side {
  readonly rows: ShipmentRows;
  readonly totalCost: Decimal | undefined;
  readonly unmetDemand: Decimal | undefined;
}

export interface Shift {
  readonly before: Decimal;
  readonly after: Decimal;
  readonly change: Decimal;
}

/** A lane that one of the plans does not use has an empty id and no rate there. */
export interface LaneChange {
  readonly kind: "new" | "dropped" | "more" | "less" | "rate";
  readonly lane: string;
  readonly previousLane: string;
  readonly from: string;
  readonly to: string;
  readonly quantity: Shift;
  readonly unitCost: Decimal | undefined;
  readonly previousUnitCost: Decimal | undefined;
  /** Quantity times rate; undefined when a file gives no rate. */
  readonly costChange: Decimal | undefined;
  readonly carried: readonly string[];
}

export interface Changes {
  readonly totalCost: Shift | undefined;
  readonly unmetDemand: Shift | undefined;
  /** The sum of the lanes' cost changes. */
  readonly transportChange: Decimal | undefined;
  readonly carriedNames: readonly string[];
  /** The number of lanes whose quantity or rate changed. */
  readonly length: number;
  /** The largest change in quantity first, then the largest in cost. */
  at(rank: number): LaneChange;
}

/** Throws a `PlanFileError` when the previous plan cannot be read. */
export async function changesSince(
  previous: readonly SourceFile[],
  { lanes, sites }: PlanInput,
  { shipments: { usedLanes, quantity, costs, totalUnmet } }: OptimalPlan,
): Promise<Changes> {
  const rows: ShipmentRows = {
    length: usedLanes.length,
    lane: (row) => laneId(lanes, usedLanes[row]),
    from: (row) => sites.ids[lanes.from[usedLanes[row]]],
    to: (row) => sites.ids[lanes.to[usedLanes[row]]],
    quantity: (row) => quantity.at(usedLanes[row]) ?? ZERO,
    unitCost: (row) => lanes.cost.at(usedLanes[row]),
    carried: carriedAsShipped(lanes).map(({ name, cells }) => ({
      name,
      cells: { at: (row) => cells.at(usedLanes[row]) },
    })),
  };
  const before = sideOf(await readStoredPlan({ files: previous }));
  return changesBetween(before, { rows, totalCost: costs.total, unmetDemand: totalUnmet });
}

/** A summary's figures count only while the shipments are those that it describes. */
export function sideOf({ rows, summary, intact }: StoredPlan): Side {
  const figures = intact ? summary : undefined;
  return { rows, totalCost: figures?.totalCost, unmetDemand: figures?.unmetDemand };
}

export function changesBetween(before: Side, after: Side): Changes {
  const carriedNames = after.rows.carried.map(({ name }) => name);
  const found: { oldRow: number; newRow: number; moved: number; cost: number }[] = [];
  let transportChange: Decimal | undefined = ZERO;
  const consider = (oldRow: number, newRow: number): void => {
    const figures = figuresOf(before.rows, oldRow, after.rows, newRow);
    const { quantity, costChange } = figures;
    transportChange = transportChange && costChange && add(transportChange, costChange);
    if (quantity.change.units === 0n && !costChange?.units) return;
    found.push({ oldRow, newRow, moved: size(quantity.change), cost: size(costChange ?? ZERO) });
  };
  const dropped = new Uint8Array(before.rows.length).fill(1);
  pairRows(before.rows, after.rows).forEach((oldRow, newRow) => {
    if (oldRow !== UNPAIRED) dropped[oldRow] = 0;
    consider(oldRow, newRow);
  });
  for (let oldRow = 0; oldRow < dropped.length; oldRow++) if (dropped[oldRow]) consider(oldRow, UNPAIRED);
  found.sort((a, b) => b.moved - a.moved || b.cost - a.cost);

  return {
    totalCost: before.totalCost && after.totalCost && shift(before.totalCost, after.totalCost),
    unmetDemand: before.unmetDemand && after.unmetDemand && shift(before.unmetDemand, after.unmetDemand),
    transportChange,
    carriedNames,
    length: found.length,
    at(rank) {
      const { oldRow, newRow } = found[rank];
      const figures = figuresOf(before.rows, oldRow, after.rows, newRow);
      const [rows, row] = newRow === UNPAIRED ? [before.rows, oldRow] : [after.rows, newRow];
      return {
        ...figures,
        kind: kindOf(figures.quantity),
        lane: newRow === UNPAIRED ? "" : after.rows.lane(newRow),
        previousLane: oldRow === UNPAIRED ? "" : before.rows.lane(oldRow),
        from: rows.from(row),
        to: rows.to(row),
        carried: carriedNames.map((column) => rows.carried.find(({ name }) => name === column)?.cells.at(row) ?? ""),
      };
    },
  };
}

function figuresOf(
  before: ShipmentRows,
  oldRow: number,
  after: ShipmentRows,
  newRow: number,
): Pick<LaneChange, "quantity" | "unitCost" | "previousUnitCost" | "costChange"> {
  const [was, is] = [load(before, oldRow), load(after, newRow)];
  return {
    quantity: shift(was.quantity, is.quantity),
    unitCost: is.rate,
    previousUnitCost: was.rate,
    costChange: is.cost && was.cost && subtract(is.cost, was.cost),
  };
}

function load(rows: ShipmentRows, row: number): { quantity: Decimal; rate?: Decimal; cost?: Decimal } {
  if (row === UNPAIRED) return { quantity: ZERO, cost: ZERO };
  const [quantity, rate] = [rows.quantity(row), rows.unitCost(row)];
  return { quantity, rate, cost: rate && multiply(quantity, rate) };
}

function kindOf({ before, after }: Shift): LaneChange["kind"] {
  if (before.units === 0n) return "new";
  if (after.units === 0n) return "dropped";
  return (["less", "rate", "more"] as const)[compare(after, before) + 1];
}

function shift(before: Decimal, after: Decimal): Shift {
  return { before, after, change: subtract(after, before) };
}

function size(value: Decimal): number {
  return Math.abs(Number(formatDecimal(value)));
}
