/** With products or periods: which rows of lanes.csv speak of one lane, and whether they agree. */
import type { DecimalColumn } from "../../tables/columns.ts";
import { aboutCell, type MessageLog } from "../../tables/messages/message-log.ts";
import { clip } from "../../tables/messages/wording.ts";
import { compare, formatDecimal } from "../../tables/numbers/decimal.ts";
import type { Layout } from "../headers/layout.ts";
import type { Lanes } from "../plan-input.ts";
import { firstWithSameKeys } from "./same-keys.ts";

/** By row: the first row with the same ends and id or, without an id, the same carried columns. */
function firstRows({ from, to, id, carried }: Lanes, layout: Layout | undefined): Int32Array {
  // A product's description goes with the product, not with the lane.
  const texts = carried.filter(({ name }) => !layout?.companions.some(({ text }) => text === name));
  const kinds = new Map<string, number>();
  const kind =
    id || texts.length > 0
      ? from.map((_, row) => {
          const key = id?.at(row) || texts.reduce((all, { cells }) => `${all}\0${cells.at(row)}`, "");
          if (!kinds.has(key)) kinds.set(key, kinds.size);
          return kinds.get(key) as number;
        })
      : undefined;
  return firstWithSameKeys(from, { product: to, period: kind });
}

/** `layout` is absent for a cost matrix. */
export function joinLaneRows(lanes: Lanes, layout: Layout | undefined, log: MessageLog): Lanes {
  const firstRow = firstRows(lanes, layout);
  const header = (field: string): string => layout?.columns.get(field)?.text ?? field;
  const alike = firstWithSameKeys(firstRow, lanes);
  const repeats = alike.map((first, row) => (first === row ? -1 : row)).filter((row) => row >= 0);
  const columns: Record<string, DecimalColumn | undefined> = {
    cost: lanes.cost,
    min: lanes.min,
    capacity: lanes.capacity,
    transit: lanes.transit,
    truck_cost: lanes.truckCost,
    truck_capacity: lanes.truckCapacity,
    fixed_cost: lanes.fixedCost,
    min_load: lanes.minLoad,
  };
  for (const [field, cells] of Object.entries(columns)) {
    const giver = new Map<number, number>();
    for (const row of cells ? repeats : []) {
      const value = cells?.at(row);
      const earlier = giver.get(alike[row]) ?? alike[row];
      const other = cells?.at(earlier);
      if (!other) giver.set(alike[row], row);
      if (!value || !other || compare(value, other) === 0) continue;
      const remark = `line ${lanes.lineOf(earlier)} gives the same lane ${clip(formatDecimal(other))} for the same products and periods; remove one, or if they are two lanes, give each its own id`;
      log.addCapped("error", "conflict", () =>
        aboutCell(lanes.lineOf(row), header(field), formatDecimal(value), remark),
      );
    }
  }

  const isPriced = new Uint8Array(firstRow.length);
  const costs = new Float64Array(lanes.cost.length);
  lanes.cost.scaleInto(costs, 0, 0, Number.NaN);
  for (let row = 0; row < costs.length; row++) if (!Number.isNaN(costs[row])) isPriced[firstRow[row]] = 1;
  for (let row = 0; row < costs.length; row++) {
    if (firstRow[row] !== row || isPriced[row]) continue;
    const isKeyed = lanes.product !== undefined || lanes.period !== undefined;
    const remark = isKeyed
      ? "no row gives this lane a cost, so nothing can use it; rows are one lane when they have one id or, without ids, the same ends and other columns"
      : "expected a number (write 0 for zero)";
    log.addCapped(isKeyed ? "warning" : "error", "no cost", () =>
      aboutCell(lanes.lineOf(row), header("cost"), "", remark),
    );
  }

  for (let row = 0; lanes.transit && row < firstRow.length; row++) {
    const transit = lanes.transit.at(row);
    if (!transit || (transit.places === 0 && transit.units >= 0n)) continue;
    const remark = "expected a whole number of periods, zero or more";
    log.addCapped("error", "transit", () =>
      aboutCell(lanes.lineOf(row), header("transit"), formatDecimal(transit), remark),
    );
  }
  return { ...lanes, firstRow };
}
