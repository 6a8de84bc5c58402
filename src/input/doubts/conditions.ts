/** Unused columns that say when a row holds, or what its price is for. */
import { listed, quote } from "../../tables/messages/wording.ts";
import type { Tally } from "../cells/tally.ts";
import { mostly } from "../inference/cell-kinds.ts";
import { setColumns } from "../settings/advice.ts";
import type { TableContext } from "../table-context.ts";
import { isDate, OTHER_BASIS, PER } from "../words/cell-words.ts";
import * as words from "../words/header-words.ts";
import { phraseOf } from "../words/word-list.ts";
import type { Doubt } from "./doubt.ts";

const MOST_BASES = 12;

function holdsValidity({ heading, texts }: Tally, { table }: TableContext): boolean {
  const { phrase } = heading;
  // A spreadsheet's dates are numbers of five digits when they lose their format.
  if (words.VALIDITY.isIn(phrase) && mostly(texts, (text) => isDate(text) || /^[3-7]\d{4}$/.test(text)))
    return table !== "depots" || !words.LOT_DATE.isIn(phrase);
  const isBoundary = words.ORIGIN.isIn(phrase) || words.DESTINATION.isIn(phrase);
  return table === "lanes" && mostly(texts, isDate) && (isBoundary || !words.isDescriptive(heading));
}

export function validityDoubts(tallies: readonly Tally[], context: TableContext): Doubt[] {
  const headings = tallies.filter((tally) => holdsValidity(tally, context)).map(({ heading }) => heading);
  if (headings.length === 0) return [];
  const names = `${listed(headings.map(({ text }) => quote(text)))} ${headings.length === 1 ? "is" : "are"}`;
  const setting = setColumns(context.table, ...headings.map(({ text }) => [text, null] as const));
  const text = `${names} not used, so every row is planned with, in force or not: a plan does not depend on the day it is made. Remove the rows that are not in force, or mark them no in a column "active", and then set ${setting}`;
  return [{ heading: headings[0], others: headings, severity: "warning", text }];
}

/** What follows "is not used, so". */
export function basisDoubt({ heading, texts }: Tally, { table, units }: TableContext): string | undefined {
  if (table !== "lanes" || texts.length > MOST_BASES || units.countsTrucks) return undefined;
  const isNamed = words.BASIS.isIn(heading.phrase) || /(^| )(per|pro)$/.test(heading.phrase);
  const others = texts.filter((text) => {
    const phrase = phraseOf(text);
    const isPer = PER.isIn(phrase) && phrase.split(" ").length <= 4;
    return (
      OTHER_BASIS.isIn(phrase) &&
      (isNamed || isPer || /^(flat|flat (rate|fee)|lump sum|pauschal\w*|forfait)$/.test(phrase))
    );
  });
  if (others.length === 0) return undefined;
  return `every price is read as that of one unit, even on rows with ${listed(others.map(quote), "and", 4)}; work out the price of a unit on each row, and then set ${setColumns(table, [heading.text, null])}`;
}
