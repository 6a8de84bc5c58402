/** Finds a site file's supply or demand where no header is a known name for it. */
import { quote } from "../../tables/messages/wording.ts";
import type { Sample } from "../../tables/rows/table-head.ts";
import { dimensionOf } from "../headers/dimension-names.ts";
import { BY_SETTING, type HeaderMatch } from "../headers/header-match.ts";
import type { Heading } from "../headers/heading.ts";
import * as words from "../words/header-words.ts";
import type { WordList } from "../words/word-list.ts";
import { isMoney, isNumber, isRowIndex, mostly } from "./cell-kinds.ts";

/** The open columns that hold numbers, but for a row index and products or periods. */
export function openNumbers(match: HeaderMatch, sample: Sample): Heading[] {
  return match.open.filter(
    (heading) =>
      mostly(sample.values[heading.cell], isNumber) &&
      !dimensionOf(heading) &&
      !match.filtered.has(heading) &&
      !(/^(|unnamed\d*|index|idx)$/.test(heading.keys[0]) && isRowIndex(sample, heading.cell)),
  );
}

/** Whether a header could be that of a number of units that is there to be shipped or is wanted. */
function isPlainAmount({ phrase, unit }: Heading, values: readonly string[]): boolean {
  const others = [words.PRICE, words.CHARGE, words.LEAST, words.SET_ASIDE, words.ABOUT_AN_AMOUNT, words.DISTANCE];
  return !others.some((list) => list.isIn(phrase)) && !unit.unfit && !unit.currency && !mostly(values, isMoney);
}

/** The one column that the first list to fit any fits. */
function soleMatch(headings: readonly Heading[], lists: readonly WordList[]): Heading[] {
  return lists.map((list) => headings.filter(({ phrase }) => list.isIn(phrase))).find(({ length }) => length > 0) ?? [];
}

function inferFrom(
  match: HeaderMatch,
  field: string,
  amounts: Heading[],
  lists: WordList[],
  opposite: WordList[],
): void {
  const fitting = soleMatch(amounts, lists);
  if (fitting.length === 1) match.infer(field, fitting[0], "its header says so and no other does");
  const unknown = amounts.filter(({ phrase }) => !words.DESCRIPTION.isIn(phrase) && !words.PART.isIn(phrase));
  if (fitting.length > 0 || unknown.length !== 1 || opposite.some((list) => list.isIn(unknown[0].phrase))) return;
  // A row of data is no header.
  if (/\p{L}/u.test(unknown[0].text) && !isNumber(unknown[0].text))
    match.infer(field, unknown[0], "no other column could be");
}

export function inferAmount(match: HeaderMatch, sample: Sample): void {
  const amounts = openNumbers(match, sample).filter((heading) => isPlainAmount(heading, sample.values[heading.cell]));
  const { STOCK, SUPPLY, CAPACITY, OUTPUT, QUANTITY, DEMAND, MOST } = words;
  if (match.table === "demands") {
    const wanted = amounts.filter(({ phrase }) => !MOST.isIn(phrase));
    if (!match.best("demand")) inferFrom(match, "demand", wanted, [DEMAND, QUANTITY], [STOCK, SUPPLY, CAPACITY]);
    return;
  }
  const named = match.best("supply");
  const stocks = soleMatch(
    amounts.filter(({ phrase }) => !CAPACITY.isIn(phrase) && !MOST.isIn(phrase)),
    [SUPPLY, STOCK],
  );
  if (named && named.rank !== BY_SETTING && CAPACITY.isIn(named.heading.phrase)) {
    if (stocks.length !== 1) return;
    match.infer("supply", stocks[0], `it is what the depot holds, and ${quote(named.heading.text)} only what it could`);
  } else if (!named && stocks.length > 0) inferFrom(match, "supply", stocks, [SUPPLY, STOCK], []);
  else if (!named) inferFrom(match, "supply", amounts, [QUANTITY, CAPACITY, OUTPUT, SUPPLY], [DEMAND]);
}
