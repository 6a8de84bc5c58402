/** Picks a table's header from the rows at the top of its file, and starts the reader that suits it. */

import { counted, listed, quote } from "../../tables/messages/wording.ts";
import { NumberCell } from "../../tables/numbers/number-cell.ts";
import type { Header } from "../../tables/rows/header.ts";
import { ProductTable } from "../keys/product-table.ts";
import { LaneList } from "../lanes/lane-list.ts";
import { findMatrixHeader, LaneMatrix } from "../lanes/lane-matrix.ts";
import type { ColumnSettings } from "../settings/settings.ts";
import { SiteTable } from "../sites/site-table.ts";
import type { TableContext } from "../table-context.ts";
import type { LaneReader } from "../table-reader.ts";
import { FIELDS } from "./fields.ts";
import { HeaderMatch, type Layout } from "./layout.ts";

/** The first row that has every required column, or else the first of those that lack fewest; and the rows looked at. */
function bestMatch(
  candidates: Iterable<Header>,
  { table, scope }: TableContext,
  settings: ColumnSettings | undefined,
): [HeaderMatch, Header[]] {
  const seen: Header[] = [];
  let best: HeaderMatch | undefined;
  for (const header of candidates) {
    seen.push(header);
    const match = new HeaderMatch(table, scope, header, settings);
    const gain = best === undefined ? 1 : best.missing.length - match.missing.length;
    if (gain > 0 || (gain === 0 && best?.header.cells.length === 1 && header.cells.length > 1)) best = match;
    if (match.missing.length === 0) break;
  }
  return [best as HeaderMatch, seen];
}

function isNumber(text: string | undefined): boolean {
  const bytes = Buffer.from(text ?? "");
  return new NumberCell().read(bytes, 0, bytes.length) === "number";
}

/** Rows above the header are titles, unless they look like data: sorting a sheet can move its header down. */
function skipTitles(
  header: Header,
  seen: readonly Header[],
  { log }: TableContext,
  isData: (cells: readonly string[]) => "error" | "warning" | undefined,
): void {
  const above = seen.filter(({ line }) => line < header.line);
  if (above.length === 0) return;
  log.add(
    "note",
    `the header is on this line; skipped ${counted(new Set(above.map(({ line }) => line)).size, "title row")} above it`,
    { line: header.line },
  );
  for (const { cells, separator, line } of above) {
    const severity = separator === header.separator ? isData(cells) : undefined;
    if (severity === undefined) continue;
    const text = `${quote(cells.join(separator))} looks like data, but stands above the header on line ${header.line}, where nothing is read`;
    log.addCapped(severity, "above", () => ({ line, text }));
  }
}

function listLayout(match: HeaderMatch, context: TableContext): Layout | undefined {
  const { table, log } = context;
  const required = FIELDS[table].filter(({ required }) => required).map(({ name }) => name);
  if (match.missing.length === required.length) {
    const { cells, separator, line } = match.header;
    if (cells.length === 1 && /[,;\t|]/.test(cells[0])) {
      log.add(
        "error",
        `the whole row is one cell, ${quote(cells[0])}; split it into columns in the spreadsheet and save again`,
        { line },
      );
      return undefined;
    }
    const expected = `the columns ${listed(required)}, separated by commas, semicolons, tabs or pipes`;
    const remedy = `other headers can be named in the "columns" setting, as in {"${table}": {"its header": "${required.at(-1)}"}}`;
    log.add("error", `found ${quote(cells.join(separator))}; expected a header row with ${expected}; ${remedy}`, {
      line,
    });
    return undefined;
  }
  const layout = match.layout(log);
  if (layout.unused.length > 0) {
    const names = listed(layout.unused.map(({ text }) => quote(text)));
    log.add(
      "note",
      table === "lanes" ? `not used in planning, but carried through to the shipments: ${names}` : `not used: ${names}`,
      { line: layout.header.line },
    );
  }
  return layout;
}

export function beginSiteTable(
  candidates: Iterable<Header>,
  context: TableContext,
  settings: ColumnSettings | undefined,
): SiteTable | undefined {
  const [match, seen] = bestMatch(candidates, context, settings);
  const layout = listLayout(match, context);
  const id = layout?.columns.get("id");
  if (layout === undefined || id === undefined) return undefined;
  const table = new SiteTable(layout, id, context);
  // Only a warning, since "Week,50" is a title; a lost site with lanes is an error in lanes.csv.
  const amount = table.amount?.column.cell ?? -1;
  skipTitles(layout.header, seen, context, (cells) =>
    cells[id.cell] && isNumber(cells[amount]) ? "warning" : undefined,
  );
  return table;
}

export function beginProducts(
  candidates: Iterable<Header>,
  context: TableContext,
  settings: ColumnSettings | undefined,
): ProductTable | undefined {
  const layout = listLayout(bestMatch(candidates, context, settings)[0], context);
  const id = layout?.columns.get("id");
  return layout && id && new ProductTable(layout, id, context);
}

export function beginLanes(
  candidates: Iterable<Header>,
  context: TableContext,
  settings: ColumnSettings | undefined,
): LaneReader | undefined {
  const [match, seen] = bestMatch(candidates, context, settings);
  const isSite = (text: string | undefined): boolean => context.sites.match(text ?? "").length > 0;
  const matrix = match.missing.length > 0 ? findMatrixHeader(seen, context.sites) : undefined;
  if (matrix) {
    skipTitles(matrix, seen, context, (cells) =>
      isSite(cells[0]) && cells.slice(1).some(isNumber) ? "error" : undefined,
    );
    return new LaneMatrix(matrix, context);
  }
  const layout = listLayout(match, context);
  const [from, to] = [layout?.columns.get("from"), layout?.columns.get("to")];
  if (layout === undefined || from === undefined || to === undefined) return undefined;
  skipTitles(layout.header, seen, context, (cells) =>
    isSite(cells[from.cell]) && isSite(cells[to.cell]) ? "error" : undefined,
  );
  return new LaneList(layout, from, to, context);
}
