import { IntList } from "../../tables/bytes/growing.ts";
import { MAX_ROWS } from "../../tables/bytes/limits.ts";
import { MarkEvidence } from "../../tables/numbers/decimal-mark.ts";
import type { Row } from "../../tables/rows/row.ts";
import type { Column, Layout } from "../headers/layout.ts";
import { KeyColumn } from "../keys/key-column.ts";
import { KEY_NAMES } from "../scope.ts";
import type { TableContext } from "../table-context.ts";
import { DimensionColumn } from "./dimensions.ts";
import { NumberField } from "./number-field.ts";
import { HeldRow } from "./total-row.ts";

export interface NumberColumn {
  readonly column: Column;
  readonly reader: NumberField;
}

/** What the three tables have in common when they are lists: numbers, dimensions, lines, and perhaps a last total. */
export class ListRows {
  readonly evidence: MarkEvidence;
  readonly numbers: readonly NumberColumn[];
  /** The product and the period, where they are in scope and the table has them. */
  readonly keys: readonly KeyColumn[];
  readonly lines = new IntList();
  readonly held: HeldRow;
  private readonly context: TableContext;
  private readonly dimensions: readonly DimensionColumn[];
  /** The numbers of a last row that is taken for a total. */
  private readonly totals: NumberColumn[] = [];

  constructor({ header, columns, dimensions, companions }: Layout, context: TableContext) {
    this.context = context;
    this.evidence = new MarkEvidence(context.log, header.separator);
    this.held = new HeldRow(header.cells.length);
    this.dimensions = dimensions.map((heading) => new DimensionColumn(heading, context));
    this.keys = KEY_NAMES.flatMap((name) => {
      const column = columns.get(name);
      const about = (topic: string) => companions.filter(({ dimension }) => dimension === topic);
      return column ? [new KeyColumn(name, column, about(name), name === "product" ? about("unit") : [], context)] : [];
    });
    this.numbers = [...columns.values()]
      .filter(({ field }) => ["quantity", "limit", "money"].includes(field.kind))
      .map((column) => ({ column, reader: new NumberField(column.field, context, this.evidence) }));
    // A size is in the unit of the limits and a transit in periods, whatever the products are counted in.
    for (const { column } of this.numbers.filter(({ column }) => !["size", "transit"].includes(column.field.name))) {
      context.units.addHeader(column.unit, column.field.kind === "money", {
        log: context.log,
        line: header.line,
        column: column.text,
      });
    }
  }

  get hasEmptyKeys(): boolean {
    return this.dimensions.some(({ hasEmptyKey }) => hasEmptyKey);
  }

  add(row: Row): void {
    const { numbers, dimensions, keys } = this;
    this.lines.push(row.line);
    for (let index = 0; index < numbers.length; index++) {
      const { column, reader } = numbers[index];
      reader.read(row, column.cell, column.text);
    }
    for (let index = 0; index < dimensions.length; index++) dimensions[index].read(row);
    for (let index = 0; index < keys.length; index++) keys[index].read(row);
  }

  /** Makes room in these rows, and in `lists` that run alongside them, for `factor` times as many. */
  expect(factor: number, lists: readonly IntList[]): void {
    const length = Math.min(MAX_ROWS, Math.ceil(factor * this.lines.length));
    for (const list of [
      this.lines,
      ...lists,
      ...this.keys.map(({ rows }) => rows),
      ...this.numbers.map(({ reader }) => reader.values),
    ])
      list.reserve(length);
  }

  number(field: string): NumberColumn | undefined {
    return this.numbers.find(({ column }) => column.field.name === field);
  }

  /** Reads the cells of a total row that are numbers, apart from the other rows. They are valid after `settle`. */
  readTotals(row: Row): readonly NumberColumn[] {
    for (const { column } of this.numbers) {
      const reader = new NumberField(column.field, this.context, this.evidence);
      if (reader.look(row, column.cell) !== "number") continue;
      reader.read(row, column.cell, column.text);
      this.totals.push({ column, reader });
    }
    return this.totals;
  }

  settle(mark: string): void {
    for (const { reader } of this.numbers) reader.settle(mark);
    for (const { reader } of this.totals) reader.values.settle(mark.charCodeAt(0));
  }
}
