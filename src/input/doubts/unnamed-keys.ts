/**
 * A product or a period under a header that no list has. It shows by standing in both site files, with values in
 * common, and by telling apart rows that are added together.
 */
import { clip, listed, quote } from "../../tables/messages/wording.ts";
import type { Tally } from "../cells/tally.ts";
import { isNumber, mostly } from "../inference/cell-kinds.ts";
import type { SiteTable } from "../sites/site-table.ts";
import { isDate } from "../words/cell-words.ts";
import { isDescriptive, isPart } from "../words/header-words.ts";
import { addedRows, spreadOf } from "./copies.ts";

/** Call it after the tables' own doubts, since a column gets one message at most. */
export function logUnnamedKeys(depots: SiteTable, demands: SiteTable): void {
  for (const own of demands.rows.tallies) {
    const { heading } = own;
    const other = depots.rows.tallies.find((tally) => tally.heading.keys[0] === heading.keys[0]);
    if (!other || heading.text === "" || isDescriptive(heading) || isPart(heading)) continue;
    const stocked = new Set(other.texts);
    const common = own.texts.filter((text) => text !== "" && stocked.has(text));
    const sides: [SiteTable, Tally][] = [
      [demands, own],
      [depots, other],
    ];
    const isSaid = sides.some(([{ context }, tally]) =>
      context.log.messages().some(({ column }) => column === clip(tally.heading.text)),
    );
    const [table] =
      (common.length > 1 && !isSaid && sides.find(([table, tally]) => spreadOf(tally, addedRows(table)))) || [];
    if (!table) continue;
    const key = mostly(common, isNumber) || mostly(common, isDate) ? "period" : "product";
    const setting = (field: string | null): string =>
      `"columns": ${JSON.stringify({ depots: { [other.heading.text]: field }, demands: { [heading.text]: field } })}`;
    const text = `${quote(heading.text)} is not used, so rows for ${listed(common.map(quote), "and", 3)} are added together, although both site files have them; if they are ${key}s, set ${setting(key)}; if it does not matter, ${setting(null)}`;
    table.context.log.add("warning", text, { line: table.header.line, column: clip(heading.text) });
  }
}
