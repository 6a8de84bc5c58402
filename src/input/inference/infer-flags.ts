/** Finds the columns that switch rows off, and the one that makes lanes run both ways. Header and cells must agree. */
import type { Sample } from "../../tables/rows/table-head.ts";
import type { HeaderMatch } from "../headers/header-match.ts";
import type { Heading } from "../headers/heading.ts";
import { BOTH_WAYS, ONE_WAY, standingOf } from "../words/cell-words.ts";
import { isActive, isTwoWay, mayNamePlaces, senseOf } from "../words/flags.ts";
import { DIRECTION, isDescriptive, STATUS, TRUCK, TWO_WAY, WEEKDAY } from "../words/header-words.ts";
import { phraseOf } from "../words/word-list.ts";
import { isNumber } from "./cell-kinds.ts";

const MOST_STATUSES = 50;

function holdsActive(heading: Heading, texts: readonly string[], isWhole: boolean): boolean {
  const sense = senseOf(heading);
  if (texts.length > MOST_STATUSES) return false;
  if (sense === undefined) {
    // Whatever the header, a column of nothing but Include and Exclude says so itself.
    const isNamedOtherwise =
      isDescriptive(heading) || [WEEKDAY, STATUS, TRUCK].some((list) => list.isIn(heading.phrase));
    const standings = new Set(texts.map(standingOf));
    return !isNamedOtherwise && heading.text !== "" && standings.size === 2 && !standings.has(undefined);
  }
  const isUnderstood = (text: string): boolean => isActive(text, sense) !== undefined;
  if (mayNamePlaces(heading)) return texts.some((text) => text.length > 2 && standingOf(text) !== undefined);
  // "Blocked" and "Open" may hold quantities.
  if (texts.some((text) => isNumber(text) && !isUnderstood(text))) return false;
  // Under "Hazmat status", yes and no answer another question.
  if (sense === "status" && !STATUS.is(heading.phrase)) return texts.some((text) => standingOf(text) !== undefined);
  return texts.some(isUnderstood) || (texts.length === 0 && !isWhole && sense !== "inactive");
}

function holdsTwoWay(heading: Heading, texts: readonly string[]): boolean {
  const { phrase, keys } = heading;
  if (DIRECTION.isIn(phrase) && texts.some((text) => BOTH_WAYS.is(phraseOf(text)))) return true;
  const isNamed = TWO_WAY.isIn(phrase) || (ONE_WAY.is(phrase) && /one|1/.test(phrase));
  return keys[0] === "twoway" || (isNamed && texts.every((text) => isTwoWay(text, heading) !== undefined));
}

export function inferFlags(match: HeaderMatch, { values, isWhole }: Sample): void {
  // "Available" is a supply when it holds numbers.
  const available = match
    .claimsOn("supply")
    .flatMap(({ heading }) => (values[heading.cell].some(isNumber) ? [] : heading));
  for (const heading of [...match.open, ...available]) {
    if (match.filtered.has(heading) || match.set.has(heading)) continue;
    const [key, texts] = [heading.keys[0], values[heading.cell]];
    if (holdsActive(heading, texts, isWhole))
      match.infer("active", heading, key === "active" ? undefined : "its cells say which rows count");
    else if (match.table === "lanes" && !match.best("two_way") && holdsTwoWay(heading, texts))
      match.infer("two_way", heading, key === "twoway" ? undefined : "its cells say which lanes run both ways");
  }
}
