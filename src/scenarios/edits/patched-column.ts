/** A column of the base with some rows gone and some figures changed, at little more than the cost of a copy. */
import type { DecimalColumn } from "../../tables/columns.ts";
import { compare, type Decimal } from "../../tables/numbers/decimal.ts";
import { DecimalStore } from "../../tables/numbers/decimal-store.ts";

/** The rows of an edited table that remain. */
export class Remaining {
  readonly length: number;
  /** The removed rows in order, and then the table's length. */
  private readonly gaps: Int32Array;

  constructor(removed: ReadonlySet<number>, length: number) {
    this.gaps = Int32Array.from([...removed, length]).sort();
    this.length = length - removed.size;
  }

  /** Where a row that remains now stands. */
  placeOf(row: number): number {
    return row - this.gapsWhile((gap) => this.gaps[gap] < row);
  }

  rowAt(place: number): number {
    return place + this.gapsWhile((gap) => this.gaps[gap] - gap <= place);
  }

  /** Copies the rows that remain, as far as `source` has them. */
  copy<Values extends Int32Array | Float64Array>(source: Values, target: Values, offset = 0): Values {
    let start = 0;
    this.gaps.forEach((end, gap) => {
      if (start < source.length) target.set(source.subarray(start, end), offset + start - gap);
      start = end + 1;
    });
    return target;
  }

  /** Fills `target` with the rows that remain. */
  list(target: Int32Array): Int32Array {
    let row = 0;
    for (let gap = 0; gap < this.gaps.length; gap++, row++)
      for (const end = this.gaps[gap]; row < end; row++) target[row - gap] = row;
    return target;
  }

  private gapsWhile(test: (gap: number) => boolean): number {
    let [low, high] = [0, this.gaps.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (test(middle)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** What every scenario would otherwise work out again for a column of the base. */
const KNOWN = new WeakMap<DecimalColumn, { scaled: Map<string, Float64Array>; largest: number }>();

function known(column: DecimalColumn): { scaled: Map<string, Float64Array>; largest: number } {
  const found = KNOWN.get(column) ?? { scaled: new Map(), largest: column.largestRow() };
  KNOWN.set(column, found);
  return found;
}

function scaled(column: DecimalColumn, places: number, empty: number): Float64Array {
  const cache = known(column).scaled;
  let units = cache.get(`${places} ${empty}`);
  if (!units) {
    // Scenarios seldom differ in more than a place or two.
    if (cache.size > 4) cache.clear();
    units = new Float64Array(column.length);
    column.scaleInto(units, 0, places, empty);
    cache.set(`${places} ${empty}`, units);
  }
  return units;
}

function size({ units, places }: Decimal): Decimal {
  return { units: units < 0n ? -units : units, places };
}

/** `changed` is by row of the edited table, and has every row that remains and is past the end of `base`. */
export function patchedColumn(
  base: DecimalColumn | undefined,
  rows: Remaining,
  changed: ReadonlyMap<number, Decimal | undefined>,
): DecimalColumn {
  const figures = new DecimalStore();
  for (const value of changed.values()) figures.pushDecimal(value);
  const changedPlaces = Int32Array.from(changed.keys(), (row) => rows.placeOf(row));
  const column: DecimalColumn = {
    length: rows.length,
    places: Math.max(base?.places ?? 0, figures.places),
    at(place) {
      const row = rows.rowAt(place);
      return changed.has(row) ? changed.get(row) : base?.at(row);
    },
    largestRow() {
      const row = base ? known(base).largest : -1;
      const own = changedPlaces[figures.largestRow()] ?? -1;
      if (row < 0) return own;
      const place = rows.placeOf(row);
      if (changed.has(row) || place >= rows.length || rows.rowAt(place) !== row) return searchLargest(column);
      return own >= 0 && compare(size(column.at(own) as Decimal), size(column.at(place) as Decimal)) > 0 ? own : place;
    },
    scaleInto(target, offset, places, empty) {
      if (base) rows.copy(scaled(base, places, empty), target, offset);
      else target.fill(empty, offset, offset + rows.length);
      const units = new Float64Array(figures.length);
      figures.scaleInto(units, 0, places, empty);
      for (let at = 0; at < units.length; at++) target[offset + changedPlaces[at]] = units[at];
    },
  };
  return column;
}

function searchLargest(column: DecimalColumn): number {
  const units = new Float64Array(column.length);
  column.scaleInto(units, 0, column.places, Number.NaN);
  let [best, most] = [-1, -1];
  for (let row = 0; row < units.length; row++)
    if (Math.abs(units[row]) > most) [best, most] = [row, Math.abs(units[row])];
  return best;
}
