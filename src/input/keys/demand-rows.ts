/** What the rows of demands.csv must keep to when there are products or periods. */
import { aboutCell } from "../../tables/messages/message-log.ts";
import { clip, quote } from "../../tables/messages/wording.ts";
import { compare, formatDecimal } from "../../tables/numbers/decimal.ts";
import { ALL, type Demands } from "../plan-input.ts";
import { KEY_NAMES } from "../scope.ts";
import type { SiteTable } from "../sites/site-table.ts";
import { firstWithSameKeys } from "./same-keys.ts";

export function checkDemandRows(demands: Demands, { context, layout }: SiteTable, ids: readonly string[]): void {
  const { log, scope } = context;
  for (const key of KEY_NAMES) {
    const [column, cells] = [layout.columns.get(key), demands[key]];
    if (!scope.has(key)) continue;
    if (!column || !cells) {
      const text = `another file has ${key}s, so every demand needs one, but there is no ${key} column; add one, or name it with "columns": {"demands": {"its header": "${key}"}}`;
      log.add("error", text, { line: layout.header.line, column: key });
      continue;
    }
    for (let row = cells.indexOf(ALL); row >= 0; row = cells.indexOf(ALL, row + 1))
      log.addCapped("error", key, () => aboutCell(demands.lineOf(row), column.text, "", `every demand needs a ${key}`));
  }
  if (!demands.backlogCost) return;

  const { backlogCost, site } = demands;
  const header = layout.columns.get("backlog_cost")?.text as string;
  const first = firstWithSameKeys(site, { product: demands.product });
  const giver = new Int32Array(site.length).fill(-1);
  for (let row = 0; row < site.length; row++) {
    const value = backlogCost.at(row);
    if (!value) continue;
    if (giver[first[row]] < 0) giver[first[row]] = row;
    const earlier = giver[first[row]];
    const other = backlogCost.at(earlier) ?? value;
    if (value.units >= 0n && compare(value, other) === 0) continue;
    const remark =
      value.units < 0n
        ? "expected zero or more"
        : `${quote(ids[site[row]])} has ${clip(formatDecimal(other))} on line ${demands.lineOf(earlier)}; expected one figure for a site and product`;
    log.addCapped("error", "backlog", () => aboutCell(demands.lineOf(row), header, formatDecimal(value), remark));
  }
}
