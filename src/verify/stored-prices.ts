/** A plan's own prices, from shadow_prices.csv, as a price for every node. */

import { Amounts } from "../exact/amounts.ts";
import { minus } from "../exact/whole.ts";
import { OUTPUT_FILES } from "../output/file-names.ts";
import { PlanFileError } from "../stored/plan-file-error.ts";
import { plainText, readPlanTable } from "../stored/stored-plan.ts";
import { isAsWritten, type StoredSummary } from "../stored/stored-summary.ts";
import type { SourceFile } from "../tables/bytes/source.ts";
import type { Conditions } from "./conditions.ts";
import { type FindSite, NOT_FOUND } from "./find-site.ts";

const PRICES = OUTPUT_FILES.shadowPrices;

/** Undefined when there are none to read. That is no fault in the plan, since new prices can prove it as well. */
export async function readStoredPrices(
  files: readonly SourceFile[],
  summary: StoredSummary | undefined,
  conditions: Conditions,
  findSite: FindSite,
  warn: (text: string) => void,
): Promise<Amounts | undefined> {
  const file = files.find(({ name }) => name === PRICES);
  if (!file) return undefined;
  if (summary && !(await isAsWritten(file, PRICES, summary))) warn(`${PRICES} is not as Laneflow wrote it`);
  try {
    return await nodePrices(file, conditions, findSite);
  } catch (error) {
    if (!(error instanceof PlanFileError)) throw error;
    warn(`the plan's prices cannot be read: ${error.message}`);
    return undefined;
  }
}

/** A site that the file lacks gets zero: prices are only ever a proposal, which the proof accepts or rejects. */
async function nodePrices(
  file: SourceFile,
  { network, exit, costPlaces }: Conditions,
  findSite: FindSite,
): Promise<Amounts> {
  const [text, numbers] = [
    ["site", "kind"],
    ["shadow_price", "potential"],
  ];
  const table = await readPlanTable(file, { text, numbers, required: [...text, ...numbers] });
  const [name, kind] = text.map((column) => plainText(table.text[column]));
  const [shadowPrice, potential] = numbers.map((column) =>
    Amounts.of(table.numbers[column], table.length, costPlaces, 0),
  );

  const price = Amounts.filled(network.supply.length, costPlaces);
  for (let row = 0; row < table.length; row++) {
    const site = findSite(name(row));
    if (site === NOT_FOUND) continue;
    if (kind(row) !== "throughput") price.set(site, potential.get(row));
    else if (exit[site] !== site) price.set(exit[site], minus(0, shadowPrice.get(row)));
  }
  // Past a throughput limit, a unit is worth its price at the depot and that of the limit.
  exit.forEach((node, site) => {
    if (node !== site) price.add(node, price.get(site));
  });
  return price;
}
