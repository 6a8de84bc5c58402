import { add, type Decimal, ZERO } from "./numbers/decimal.ts";

/** One number a row, exactly as written, with no object per row. A cell may be empty. */
export interface DecimalColumn {
  readonly length: number;
  /** The most decimal places that any cell needs, trailing zeros aside. */
  readonly places: number;
  /** The cell's exact value, or undefined when it is empty. */
  at(row: number): Decimal | undefined;
  /** The row whose value is largest in size, or -1 when every cell is empty. */
  largestRow(): number;
  /**
   * Writes each value × 10^places, rounded to the nearest integer, to `target` from `offset` on; `empty` stands for an
   * empty cell. `places` may be negative. A result is exact when it is a safe integer, and the nearest double otherwise.
   */
  scaleInto(target: Float64Array, offset: number, places: number, empty: number): void;
}

/** One text a row, with no object per row. */
export interface TextColumn {
  readonly length: number;
  at(row: number): string;
}

/** The total of the cells that are not empty. */
export function sumOf(column: DecimalColumn): Decimal {
  let total = ZERO;
  for (let row = 0; row < column.length; row++) total = add(total, column.at(row) ?? ZERO);
  return total;
}
