import { aboutCell } from "../../tables/messages/message-log.ts";
import { clip } from "../../tables/messages/wording.ts";
import { compare, formatDecimal, ZERO } from "../../tables/numbers/decimal.ts";
import { ALL, type Depots } from "../plan-input.ts";
import type { SiteTable } from "./site-table.ts";

/** No `min_supply` may be above the supply that it is drawn from. A period's row has the general row's figures where it has none. */
export function checkLeastSupply(depots: Depots, { layout, context }: SiteTable): void {
  const { site, product, period, supply, minSupply } = depots;
  if (!minSupply) return;
  const owner = (row: number): string => `${site[row]} ${product?.[row]}`;
  const general = new Map<string, number>();
  for (let row = 0; row < site.length; row++) if (period?.[row] === ALL) general.set(owner(row), row);
  for (let row = 0; row < site.length; row++) {
    const fallback = general.get(owner(row)) ?? row;
    const least = minSupply.at(row) ?? minSupply.at(fallback) ?? ZERO;
    const most = supply.at(row) ?? supply.at(fallback) ?? ZERO;
    // A general minimum may stand over supplies that are given period by period.
    if (compare(least, most) <= 0 || (period?.[row] === ALL && !supply.at(row) && hasPeriodRows(depots, row))) continue;
    const header = layout.columns.get("min_supply")?.text as string;
    const remark = `expected at most the supply, ${clip(formatDecimal(most))}`;
    context.log.addCapped("error", "min_supply", () =>
      aboutCell(depots.lineOf(row), header, formatDecimal(least), remark),
    );
  }
}

function hasPeriodRows({ site, product }: Depots, row: number): boolean {
  return site.some((other, at) => at !== row && other === site[row] && product?.[at] === product?.[row]);
}
