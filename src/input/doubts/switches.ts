/** Unused columns that may switch rows off, in words or in a language that no list has. */
import { listed, quote } from "../../tables/messages/wording.ts";
import type { Tally } from "../cells/tally.ts";
import { isNumber, mostly } from "../inference/cell-kinds.ts";
import { setColumns, setOnly } from "../settings/advice.ts";
import type { TableContext } from "../table-context.ts";
import * as cells from "../words/cell-words.ts";
import { mayNamePlaces, senseOf } from "../words/flags.ts";
import * as words from "../words/header-words.ts";
import { phraseOf } from "../words/word-list.ts";

const MOST_STATUSES = 12;

const isAnswer = (text: string): boolean => text === "" || cells.answerOf(text) !== undefined;

/** Of two texts, the one that the other denies: in many languages "inactive" is "active" with a little before it. */
function undenied(texts: readonly string[]): string | undefined {
  const [short, long] = texts.toSorted((a, b) => a.length - b.length);
  const [stem, whole] = [short, long ?? ""].map(phraseOf);
  return stem.length > 1 && whole.endsWith(stem) && whole.length - stem.length <= 6 ? short : undefined;
}

/** Whether a column with an unknown header has values that look like a switch rather than a description. */
function isSwitch({ heading, texts, rows }: Tally, { sites }: TableContext): boolean {
  if (words.isDescriptive(heading)) return false;
  const answers = texts.filter((text) => !isNumber(text)).map(cells.answerOf);
  if (texts.length !== 2) return texts.length <= 4 && answers.includes(true) && answers.includes(false);
  if (texts.every(isAnswer) || undenied(texts) !== undefined) return true;
  const describes = (text: string): boolean => {
    const phrase = phraseOf(text);
    const isWordy = /\d/.test(text) || phrase.split(" ").length > 3;
    return isWordy || sites.match(text).length > 0 || cells.DESCRIPTIONS.isIn(phrase) || cells.LEVELS.is(phrase);
  };
  // Any column of two rows has two values.
  return rows > 2 && !texts.some(describes) && !texts.every(cells.standingOf);
}

/** Whether the header speaks of a status, and the cells are not all known to be in order. */
function isUnknownStatus({ heading, texts }: Tally): boolean {
  const isNamed = senseOf(heading) !== undefined || words.STATUS.isIn(heading.phrase) || cells.OUT.isIn(heading.phrase);
  return (
    isNamed &&
    texts.length > 1 &&
    texts.length <= MOST_STATUSES &&
    !texts.every((text) => text === "" || cells.standingOf(text))
  );
}

function holdsAmounts({ heading: { phrase }, texts }: Tally): boolean {
  const isNamed = [words.PRICE, words.CHARGE, words.QUANTITY, words.LEAST, words.MOST].some((list) =>
    list.isIn(phrase),
  );
  return mostly(texts, isNumber) && (isNamed || !(texts.every(isAnswer) || words.STATUS.isIn(phrase)));
}

/** The value whose rows most likely count. */
function likeliest({ heading, texts, counts }: Tally): string {
  const isDenial = [words.INACTIVE, cells.OUT, cells.DOUBTFUL].some((list) => list.isIn(heading.phrase));
  if (isDenial && texts.includes("")) return "";
  const fitting = texts.filter((text) => text !== "" && cells.answerOf(text) !== isDenial);
  const byCount = (fitting.length > 0 ? fitting : texts).toSorted(
    (a, b) => counts[texts.indexOf(b)] - counts[texts.indexOf(a)],
  );
  return texts.find((text) => cells.IN.is(phraseOf(text))) ?? undenied(texts) ?? byCount[0];
}

/** What follows "is not used, so". */
export function switchDoubt(tally: Tally, context: TableContext): string | undefined {
  const { heading, texts } = tally;
  const { table } = context;
  const ignore = `if it does not matter, set ${setColumns(table, [heading.text, null])}`;
  const both = `if it marks lanes that run both ways, set ${setColumns(table, [heading.text, "two_way"])}`;
  const mayRunBack = table === "lanes" && texts.every(isAnswer) && texts.some(cells.answerOf);
  if (mayRunBack && words.RETURN.isIn(heading.phrase)) return `every lane runs one way; ${both}; ${ignore}`;

  const isOff = (phrase: string): boolean =>
    cells.OUT.is(phrase) || (senseOf(heading) !== undefined && cells.DOUBTFUL.is(phrase));
  const marks = words.WEEKDAY.isIn(heading.phrase) ? [] : texts.filter((text) => isOff(phraseOf(text)));
  const isSuspect =
    !mayNamePlaces(heading) && !holdsAmounts(tally) && (isUnknownStatus(tally) || isSwitch(tally, context));
  if (marks.length === 0 && !isSuspect) return undefined;
  const kept = marks.length > 0 ? texts.filter((text) => !marks.includes(text)) : [likeliest(tally)];
  const choice =
    kept.length > 0 && kept.length <= MOST_STATUSES
      ? `name the values whose rows count, as in ${setOnly(table, heading.text, kept)}`
      : 'mark them no in a column "active"';
  const shown = (marks.length > 0 ? marks : texts).map((text) => (text === "" ? "empty cells" : quote(text)));
  const isPlainText = marks.length === 0 && !texts.some(isAnswer) && undenied(texts) === undefined;
  const mayNameProducts = table !== "lanes" && isPlainText && !isUnknownStatus(tally);
  const advice = [
    `if it switches rows off, ${choice}`,
    ...(mayNameProducts ? [`if it names products, set ${setColumns(table, [heading.text, "product"])}`] : []),
    ...(mayRunBack && !isUnknownStatus(tally) ? [both] : []),
    ignore,
  ];
  return `every row is planned with, although it has ${listed(shown, "and", 4)}; ${advice.join("; ")}`;
}
