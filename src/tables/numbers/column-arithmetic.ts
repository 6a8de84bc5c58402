/** Row by row and exact. Doubles do the work wherever they hold every digit, which is nearly always. */
import type { DecimalColumn } from "../columns.ts";
import { add, type Decimal, multiply, unitsAt, ZERO } from "./decimal.ts";
import { DecimalStore } from "./decimal-store.ts";

const EXACT_BELOW = 1e15;

/** NaN for an empty cell. */
export function scaled(column: DecimalColumn, places: number): Float64Array {
  const units = new Float64Array(column.length);
  column.scaleInto(units, 0, places, Number.NaN);
  return units;
}

/** `quick` gives a row's units, NaN for an empty cell, or anything too large where `exact` must be asked. */
function columnOf(
  length: number,
  places: number,
  quick: (row: number) => number,
  exact: (row: number) => Decimal,
): DecimalStore {
  const result = new DecimalStore();
  result.reserve(length);
  for (let row = 0; row < length; row++) {
    const units = quick(row);
    if (Number.isNaN(units)) result.pushEmpty();
    else if (Math.abs(units) < EXACT_BELOW) result.pushScaled(units, places);
    else result.pushDecimal(exact(row));
  }
  return result;
}

/** An empty cell counts as zero, unless both are empty. */
export function addColumns(a: DecimalColumn, b: DecimalColumn): DecimalStore {
  const places = Math.max(a.places, b.places);
  const [left, right] = [scaled(a, places), scaled(b, places)];
  const quick = (row: number): number => {
    if (Number.isNaN(left[row]) && Number.isNaN(right[row])) return Number.NaN;
    const [first, second] = [left[row] || 0, right[row] || 0];
    return Math.abs(first) + Math.abs(second) < EXACT_BELOW ? first + second : EXACT_BELOW;
  };
  return columnOf(a.length, places, quick, (row) => add(a.at(row) ?? ZERO, b.at(row) ?? ZERO));
}

/** Empty where either is. */
export function multiplyColumns(a: DecimalColumn, b: DecimalColumn): DecimalStore {
  const [left, right] = [scaled(a, a.places), scaled(b, b.places)];
  return columnOf(
    a.length,
    a.places + b.places,
    (row) =>
      Math.min(EXACT_BELOW, Math.abs(left[row])) *
      Math.min(EXACT_BELOW, Math.abs(right[row])) *
      Math.sign(left[row]) *
      Math.sign(right[row]),
    (row) => multiply(a.at(row) as Decimal, b.at(row) as Decimal),
  );
}

/** Rounded to `places`, halves away from zero. Empty where either is, and where `b` is not above zero. */
export function divideColumns(
  a: DecimalColumn,
  b: DecimalColumn,
  places: number,
): { quotients: DecimalStore; rounded: number } {
  const common = Math.max(a.places, b.places);
  const [left, right] = [scaled(a, common + places), scaled(b, common)];
  let rounded = 0;
  const quick = (row: number): number => {
    if (!(right[row] > 0) || Number.isNaN(left[row])) return Number.NaN;
    const size = Math.abs(left[row]);
    if (size >= EXACT_BELOW || right[row] >= EXACT_BELOW) return EXACT_BELOW;
    const rest = size % right[row];
    if (rest !== 0) rounded++;
    return Math.sign(left[row]) * ((size - rest) / right[row] + +(2 * rest >= right[row]));
  };
  const exact = (row: number): Decimal => {
    const [top, bottom] = [unitsAt(a.at(row) as Decimal, common + places), unitsAt(b.at(row) as Decimal, common)];
    if (top % bottom !== 0n) rounded++;
    return { units: (2n * top + (top < 0n ? -bottom : bottom)) / (2n * bottom), places };
  };
  return { quotients: columnOf(a.length, places, quick, exact), rounded };
}
