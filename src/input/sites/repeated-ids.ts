/** Rows with the same id, such as order lines, become one: amounts are added, and all other terms must agree. */

import { aboutCell } from "../../tables/messages/message-log.ts";
import { clip, listed, quote } from "../../tables/messages/wording.ts";
import { add, compare, type Decimal, formatDecimal, ZERO } from "../../tables/numbers/decimal.ts";
import { DecimalStore } from "../../tables/numbers/decimal-store.ts";
import type { Origin } from "../plan-input.ts";
import { isRoundedNumber } from "./site-id.ts";
import type { SiteTable } from "./site-table.ts";

/** Degrees; about a kilometre. Two rows further apart than this are two places with one name. */
export const SAME_PLACE = 0.01;

/** At most one row a site. */
export interface SiteRows extends Origin {
  readonly site: Int32Array;
  /** By field name. */
  readonly numbers: ReadonlyMap<string, DecimalStore>;
}

function shown(value: Decimal | undefined): string {
  return value === undefined ? "" : formatDecimal(value);
}

/** `firstRow` is by site. */
function checkTerms(table: SiteTable, ids: readonly string[], firstRow: Int32Array): void {
  const { log } = table.context;
  const sites = table.sites.values();
  const lines = table.rows.lines.values();
  const conflict = (row: number, earlier: number, column: string, value: string, other: string): void =>
    log.addCapped("error", "conflict", () => {
      const remark = `${quote(ids[sites[row]])} has ${other === "" ? "none" : clip(other)} on line ${lines[earlier]}, and rows with one id are added together only when their other terms agree`;
      return aboutCell(lines[row], column, value, remark);
    });
  for (const { column, reader } of table.rows.numbers) {
    if (column.field.required) continue;
    for (const [row, site] of sites.entries()) {
      if (site < 0 || firstRow[site] === row) continue;
      const [value, first] = [reader.values.at(row), reader.values.at(firstRow[site])];
      if (value && first ? compare(value, first) !== 0 : value !== first)
        conflict(row, firstRow[site], column.text, shown(value), shown(first));
    }
  }
  for (const { column, degrees } of table.coordinates) {
    const located = new Int32Array(ids.length).fill(-1);
    for (const [row, site] of sites.entries()) {
      if (site < 0 || Number.isNaN(degrees[row])) continue;
      if (located[site] < 0) located[site] = row;
      const first = degrees[located[site]];
      if (Math.abs(degrees[row] - first) > SAME_PLACE)
        conflict(row, located[site], column.text, String(degrees[row]), String(first));
    }
  }
}

export function mergeRepeatedIds(table: SiteTable, ids: readonly string[]): SiteRows {
  const { log } = table.context;
  const sites = table.sites.values();
  const lines = table.rows.lines.values();
  const firstRow = new Int32Array(ids.length).fill(-1);
  /** By site: its total, for those with several rows. */
  const totals = new Map<number, Decimal>();
  const amounts = table.amount?.reader.values;
  let firstRepeat = -1;
  for (let row = 0; row < sites.length; row++) {
    const site = sites[row];
    if (site < 0) continue;
    if (firstRow[site] < 0) {
      firstRow[site] = row;
      continue;
    }
    if (firstRepeat < 0) firstRepeat = row;
    if (!totals.has(site) && isRoundedNumber(ids[site])) {
      const remark = "a spreadsheet has rounded several long ids to this one; export the column as text";
      log.addCapped("error", "id", () => aboutCell(lines[row], table.id.text, ids[site], remark));
    }
    totals.set(site, add(totals.get(site) ?? amounts?.at(firstRow[site]) ?? ZERO, amounts?.at(row) ?? ZERO));
  }
  const numbers = new Map(table.rows.numbers.map(({ column, reader }) => [column.field.name, reader.values]));
  if (totals.size === 0) return { file: log.file, lineOf: (row) => lines[row], site: sites, numbers };

  checkTerms(table, ids, firstRow);
  const names = listed(
    [...totals.keys()].map((site) => quote(ids[site])),
    "and",
    5,
  );
  const text = `${names} ${totals.size === 1 ? "has" : "have"} several rows, whose ${table.amount?.column.field.name ?? "amount"} is added together`;
  log.add("note", text, { line: lines[firstRepeat], column: clip(table.id.text) });
  const kept = Int32Array.from(sites.keys()).filter((row) => sites[row] >= 0 && firstRow[sites[row]] === row);
  for (const [name, values] of numbers) {
    const merged = new DecimalStore();
    for (const row of kept) merged.pushDecimal((values === amounts && totals.get(sites[row])) || values.at(row));
    numbers.set(name, merged);
  }
  const keptLines = kept.map((row) => lines[row]);
  return { file: log.file, lineOf: (row) => keptLines[row], site: kept.map((row) => sites[row]), numbers };
}
