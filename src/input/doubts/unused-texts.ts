/** Unused columns of words and dates that may switch rows off, or say what a price is for. */
import { listed, quote } from "../../tables/messages/wording.ts";
import type { Tally } from "../cells/tally.ts";
import { isNumber, mostly } from "../inference/cell-kinds.ts";
import { setColumns, setOnly } from "../settings/advice.ts";
import type { TableContext } from "../table-context.ts";
import * as cells from "../words/cell-words.ts";
import { senseOf } from "../words/flags.ts";
import * as words from "../words/header-words.ts";
import { phraseOf } from "../words/word-list.ts";

const MOST_STATUSES = 12;

const shown = (texts: readonly string[]): string =>
  listed(
    texts.map((text) => (text === "" ? "empty cells" : quote(text))),
    "and",
    4,
  );

function validity({ heading, texts }: Tally, { table }: TableContext): string | undefined {
  const isOfLots = table === "depots" && words.LOT_DATE.isIn(heading.phrase);
  if (!words.VALIDITY.isIn(heading.phrase) || isOfLots || !mostly(texts, cells.isDate)) return undefined;
  return `every row is planned with, in force or not, since a plan does not depend on the day it is made; remove the rows that are not in force or mark them no in a column "active", and then set ${setColumns(table, [heading.text, null])}`;
}

function basis({ heading, texts }: Tally, { table, units }: TableContext): string | undefined {
  if (table !== "lanes" || texts.length > MOST_STATUSES || units.countsTrucks) return undefined;
  const isNamed = words.BASIS.isIn(heading.phrase) || /(^| )(per|pro|unit)$/.test(heading.phrase);
  const others = texts.filter((text) => {
    const phrase = phraseOf(text);
    const isPer = cells.PER.isIn(phrase) && phrase.split(" ").length <= 4;
    return cells.OTHER_BASIS.isIn(phrase) && (isNamed || isPer || /^(flat|lump|pauschal|forfait)/.test(phrase));
  });
  if (others.length === 0) return undefined;
  return `every price is read as that of one unit, even on rows with ${shown(others)}; work out the price of a unit on each row, and then set ${setColumns(table, [heading.text, null])}`;
}

/** Whether two values that are no known words look like a switch rather than a description. */
function isSwitch({ heading, texts, rows }: Tally, { sites }: TableContext): boolean {
  const phrases = texts.map(phraseOf);
  if (texts.length !== 2 || words.isDescriptive(heading)) return false;
  if (texts.every((text) => text === "" || cells.answerOf(text) !== undefined)) return true;
  // In many languages the one is the other with a denial before it.
  const [short, long] = phrases.toSorted((a, b) => a.length - b.length);
  if (short.length > 1 && long.endsWith(short) && long.length - short.length <= 6) return true;
  const describes = (text: string, index: number): boolean =>
    /\d/.test(text) ||
    phrases[index].split(" ").length > 3 ||
    sites.match(text).length > 0 ||
    cells.DESCRIPTIONS.isIn(phrases[index]) ||
    cells.LEVELS.is(phrases[index]);
  // Any column of two rows has two values.
  return rows > 2 && !texts.some(describes);
}

function switches(tally: Tally, context: TableContext): string | undefined {
  const { heading, texts, counts } = tally;
  const { table } = context;
  const sense = senseOf(heading);
  const phrases = texts.map(phraseOf);
  const marks = texts.filter(
    (_, index) => cells.OUT.is(phrases[index]) || (sense && cells.DOUBTFUL.is(phrases[index])),
  );
  const isNamed = sense !== undefined || words.STATUS.isIn(heading.phrase) || cells.OUT.isIn(heading.phrase);
  const isPlace =
    heading.keys[1] === "state" ||
    /^(estado|stato)$/.test(heading.keys[1] ?? "") ||
    /united states|ship to state|(origin|dest\w*|from|to|customer) state/.test(heading.phrase);
  const varies =
    texts.length > 1 &&
    texts.length <= MOST_STATUSES &&
    texts.some((text) => cells.standingOf(text) !== true && text !== "");
  const holdsAmounts =
    mostly(texts, isNumber) &&
    !words.STATUS.isIn(heading.phrase) &&
    texts.some((text) => text !== "" && cells.answerOf(text) === undefined);
  const isDoubtful =
    marks.length > 0 || (!holdsAmounts && ((isNamed && !isPlace && varies) || (!isPlace && isSwitch(tally, context))));
  if (!isDoubtful) return undefined;
  const isNo = (text: string): boolean => (cells.answerOf(text) === false) !== (sense === "inactive" && text !== "");
  const others = texts.filter((text) => (marks.length > 0 ? !marks.includes(text) : !isNo(text)));
  const commonest = others.toSorted((a, b) => counts[texts.indexOf(b)] - counts[texts.indexOf(a)]).slice(0, 1);
  const kept = marks.length > 0 && texts.length <= MOST_STATUSES ? others : marks.length > 0 ? [] : commonest;
  const choice =
    kept.length > 0
      ? `name the values whose rows count, as in ${setOnly(table, heading.text, kept)}`
      : `set ${setColumns(table, [heading.text, "active"])}`;
  const both =
    table === "lanes" && texts.every((text) => text === "" || cells.answerOf(text) !== undefined) && !isNamed
      ? `; if it marks lanes that run both ways, set ${setColumns(table, [heading.text, "two_way"])}`
      : "";
  return `every row is planned with, although it has ${shown(marks.length > 0 ? marks : texts)}; if it switches rows off, ${choice}${both}; if it does not matter, set ${setColumns(table, [heading.text, null])}`;
}

/** What follows "is not used, so". */
export function textDoubt(tally: Tally, context: TableContext): string | undefined {
  return validity(tally, context) ?? basis(tally, context) ?? switches(tally, context);
}
