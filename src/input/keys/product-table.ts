/** Reads products.csv: the size of each product. */
import { aboutCell } from "../../tables/messages/message-log.ts";
import { clip } from "../../tables/messages/wording.ts";
import { compare, type Decimal, formatDecimal } from "../../tables/numbers/decimal.ts";
import type { MarkEvidence } from "../../tables/numbers/decimal-mark.ts";
import type { Header } from "../../tables/rows/header.ts";
import type { Row } from "../../tables/rows/row.ts";
import { ListRows } from "../cells/list-rows.ts";
import type { Column, Layout } from "../headers/layout.ts";
import { looseId, normalId } from "../sites/site-id.ts";
import type { TableContext } from "../table-context.ts";
import type { TableReader } from "../table-reader.ts";

export interface ListedProduct {
  readonly id: string;
  readonly line: number;
  readonly size: Decimal;
}

export const UNIT_SIZE: Decimal = { units: 1n, places: 0 };

export class ProductTable implements TableReader {
  readonly header: Header;
  readonly layout: Layout;
  readonly context: TableContext;
  readonly numberCells: readonly number[];
  readonly evidence: MarkEvidence;
  /** By loose id; filled by `settle`. */
  readonly products = new Map<string, ListedProduct>();
  textBytes = 0;
  readonly rows: ListRows;
  private readonly id: Column;
  private readonly ids: string[] = [];

  constructor(layout: Layout, id: Column, context: TableContext) {
    this.header = layout.header;
    this.layout = layout;
    this.context = context;
    this.id = id;
    // A catalogue's other columns describe its products, and may differ from row to row.
    this.rows = new ListRows({ ...layout, dimensions: [], unjudged: [] }, context);
    this.evidence = this.rows.evidence;
    this.numberCells = this.rows.numbers.map(({ column }) => column.cell);
  }

  get count(): number {
    return this.ids.length;
  }

  read(row: Row): void {
    if (this.rows.leavesOut(row)) return;
    const id = normalId(row.text(this.id.cell));
    if (id === "")
      this.context.log.addCapped("error", "id", () => aboutCell(row.line, this.id.text, id, "expected a product's id"));
    this.ids.push(id);
    this.textBytes += 2 * id.length;
    this.rows.add(row);
  }

  expect(factor: number): void {
    this.rows.expect(factor, []);
  }

  settle(mark: string): void {
    this.rows.settle(mark);
    const sizes = this.rows.number("size");
    const lines = this.rows.lines.values();
    this.ids.forEach((id, row) => {
      const size = sizes?.reader.values.at(row) ?? UNIT_SIZE;
      const earlier = this.products.get(looseId(id));
      if (!earlier) this.products.set(looseId(id), { id, line: lines[row], size });
      else if (sizes && compare(size, earlier.size) !== 0) {
        const remark = `line ${earlier.line} gives ${clip(id)} a size of ${clip(formatDecimal(earlier.size))}`;
        this.context.log.addCapped("error", "size", () =>
          aboutCell(lines[row], sizes.column.text, formatDecimal(size), remark),
        );
      }
    });
  }
}
