/** Tables that are held as an object of columns, of which some may be objects of columns themselves. */
import { Amounts } from "../../exact/amounts.ts";

/** The given rows. What is not a column stays as it is. */
export function pickColumns<Table extends object>(table: Table, rows: Int32Array): Table {
  const pick = (column: unknown): unknown => {
    if (column instanceof Amounts) return column.pick(rows);
    if (column instanceof Int32Array) return rows.map((row) => column[row]);
    if (column instanceof Uint8Array) return Uint8Array.from(rows, (row) => column[row]);
    return typeof column === "object" && column !== null ? pickColumns(column, rows) : column;
  };
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, pick(column)])) as Table;
}

/**
 * The rows of all the tables, one after another, with zeros where a table lacks a column. Each column is taken out of
 * the tables as it is copied, so that no more than one is held twice.
 */
export function joinColumns<Table extends object>(
  tables: readonly (Table | undefined)[],
  lengths: readonly number[],
): Table {
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const parts = tables as readonly (Record<string, unknown> | undefined)[];
  const joined: Record<string, unknown> = {};
  for (const name of new Set(parts.flatMap((table) => Object.keys(table ?? {})))) {
    const columns = parts.map((table) => table?.[name]);
    const model = columns.find((column) => column !== undefined);
    for (const table of parts) if (table) table[name] = undefined;
    if (model instanceof Amounts) joined[name] = Amounts.join(columns as (Amounts | undefined)[], lengths);
    else if (model instanceof Int32Array || model instanceof Uint8Array) {
      const all = model instanceof Int32Array ? new Int32Array(total) : new Uint8Array(total);
      for (let at = 0, start = 0; at < columns.length; start += lengths[at++])
        all.set((columns[at] as Int32Array | undefined) ?? [], start);
      joined[name] = all;
    } else joined[name] = typeof model === "object" ? joinColumns(columns as (object | undefined)[], lengths) : model;
  }
  return joined as Table;
}
