/** The row of totals that reports end in. */
import { type Decimal, formatDecimal, subtract } from "../../tables/numbers/decimal.ts";
import { Row } from "../../tables/rows/row.ts";

const WORD =
  "(grand |sub[- ]?)?(totals?|totale|totaal|totalt|totaux|sum|summe|somme|suma|gesamt(summe|ergebnis)?|razem|итого|合计|合計)";
const WHOLE = new RegExp(`^[\\s*]*${WORD}( (supply|demand|stock|général|general))?[\\s:*]*$`, "i");
const PART = new RegExp(`^[\\s*]*${WORD}([\\s:*(]|$)|\\s(sub)?total:?$`, "i");

/** "Total" and "Grand total:", which could hardly be anything else. */
export function isTotalLabel(text: string): boolean {
  return WHOLE.test(text);
}

/** Also "Total North" and "North total", which could as well be customers. */
export function mayBeTotalLabel(text: string): boolean {
  return PART.test(text);
}

/** Equal, but for the last of the 15 digits that a spreadsheet keeps. */
export function equalsSum(total: Decimal | undefined, sum: Decimal): boolean {
  if (total === undefined) return false;
  const size = (value: Decimal): number => Math.abs(Number(formatDecimal(value)));
  return size(subtract(total, sum)) <= 1e-13 * size(sum);
}

/** Keeps back a row that would be a total if it were the last. */
export class HeldRow {
  private readonly copy: Row;
  private readonly width: number;
  private holding = false;

  constructor(width: number) {
    this.width = width;
    this.copy = new Row(width);
  }

  get row(): Row | undefined {
    return this.holding ? this.copy : undefined;
  }

  hold(row: Row): void {
    row.copyTo(this.copy, this.width);
    this.holding = true;
  }

  /** Gives up the row, if there is one. */
  release(): Row | undefined {
    const { row } = this;
    this.holding = false;
    return row;
  }
}
