/**
 * A column that is not read is harmless only if it cannot change the answer. Each is judged by its header and its cells
 * once the whole table has been read, and gets at most one message, with the settings that end the doubt.
 */
import { clip, quote } from "../../tables/messages/wording.ts";
import { scaled } from "../../tables/numbers/column-arithmetic.ts";
import type { Tally } from "../cells/tally.ts";
import type { Layout } from "../headers/layout.ts";
import type { Lanes, Products } from "../plan-input.ts";
import { setColumns } from "../settings/advice.ts";
import type { SiteTable } from "../sites/site-table.ts";
import type { TableContext } from "../table-context.ts";
import type { LaneReader } from "../table-reader.ts";
import { copyDoubts } from "./copies.ts";
import type { Doubt } from "./doubt.ts";
import { parallelDoubts } from "./parallel-lanes.ts";
import { basisDoubts } from "./price-basis.ts";
import { numberDoubt } from "./unused-numbers.ts";
import { textDoubt } from "./unused-texts.ts";

function unusedDoubt(tally: Tally, layout: Layout, context: TableContext): Doubt | undefined {
  const { heading } = tally;
  const consequence = textDoubt(tally, context);
  const advice = consequence === undefined ? numberDoubt(tally, layout, context) : undefined;
  const rest = consequence ? `, so ${consequence}` : advice && `; ${advice}`;
  return rest ? { heading, severity: "warning", text: `${quote(heading.text)} is not used${rest}` } : undefined;
}

/** `found` are the doubts about the table as a whole, whose columns need no further word. */
function logAll(found: readonly Doubt[], tallies: readonly Tally[], layout: Layout, context: TableContext): void {
  const isExplained = ({ heading }: Tally): boolean => found.some(({ text }) => text.includes(quote(heading.text)));
  const others = tallies.flatMap((tally) => (isExplained(tally) ? [] : (unusedDoubt(tally, layout, context) ?? [])));
  for (const { heading, severity, text, line = layout.header.line } of [...found, ...others])
    context.log.addCapped(severity, "doubt about a column", () => ({ line, column: clip(heading.text), text }));
}

export function logSiteDoubts(table: SiteTable, ids: readonly string[]): void {
  logAll(copyDoubts(table, ids), table.rows.tallies, table.layout, table.context);
}

/** "Min load" has long been read as `min`, and is as likely the least that is worth sending. */
function leastLoadDoubts({ columns }: Layout): Doubt[] {
  const min = columns.get("min");
  if (min === undefined || min.isSet || !/^min(imum)?load$/.test(min.keys[1])) return [];
  const decide = `"decide": ["lanes"], ${setColumns("lanes", [min.text, "min_load"])}`;
  const text = `${quote(min.text)} is read as min, which each lane is made to carry; if that is right, set ${setColumns("lanes", [min.text, "min"])}, and if a lane may also carry nothing, ${decide}`;
  return [{ heading: min, severity: "warning", text }];
}

export function logLaneDoubts(lanes: Lanes, { layout, rows }: LaneReader, context: TableContext, sites: number): void {
  if (layout === undefined || rows === undefined || context.log.hasErrors) return;
  const found = [...parallelDoubts(lanes, layout, rows.tallies, sites), ...basisDoubts(lanes, layout, context)];
  logAll([...found, ...leastLoadDoubts(layout)], rows.tallies, layout, context);
}

/** A truck's price over its load is the same for every product, though bulky ones fill it sooner. */
export function logSizeDoubt({ size }: Products, { layout }: LaneReader, { log, scope }: TableContext): void {
  const load = layout?.columns.has("cost") || scope.has("trucks") ? undefined : layout?.columns.get("truck_capacity");
  if (load === undefined || load.isSet || scaled(size, size.places).every((units) => units === 10 ** size.places))
    return;
  const remedy = `to fill trucks by size, set "decide": ["trucks"], and if it counts units, ${setColumns("lanes", [load.text, "truck_capacity"])}`;
  const text = `${quote(load.text)} is taken to count units, whatever their size in products.csv; ${remedy}`;
  log.add("warning", text, { line: layout?.header.line, column: clip(load.text) });
}
