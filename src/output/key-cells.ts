import { ALL, type PlanInput } from "../input/plan-input.ts";
import { type CsvWriter, type EncodedCells, encodeCells } from "../tables/csv-writer.ts";
import type { Dialect } from "../tables/dialect.ts";

/** Writes products and periods. ALL is an empty cell. */
export class KeyCells {
  /** The columns that `write` fills: none in the plain case. */
  readonly header: readonly string[];
  private readonly hasProducts: boolean;
  private readonly hasPeriods: boolean;
  private readonly products: EncodedCells;
  private readonly periods: EncodedCells;

  constructor({ products, periods }: PlanInput, dialect: Dialect) {
    this.hasProducts = products !== undefined;
    this.hasPeriods = periods !== undefined;
    this.header = [...(products ? ["product"] : []), ...(periods ? ["period"] : [])];
    this.products = encodeCells(["", ...(products?.ids ?? [])], dialect);
    this.periods = encodeCells(["", ...(periods?.labels ?? [])], dialect);
  }

  write(writer: CsvWriter, product: number | undefined, period: number | undefined): void {
    if (this.hasProducts) this.product(writer, product);
    if (this.hasPeriods) this.period(writer, period);
  }

  product(writer: CsvWriter, product = ALL): void {
    writer.encoded(this.products, product + 1);
  }

  period(writer: CsvWriter, period = ALL): void {
    writer.encoded(this.periods, period + 1);
  }
}
