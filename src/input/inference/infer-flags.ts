/** Finds the columns that switch rows off, and the one that makes lanes run both ways. Header and cells must agree. */
import type { Sample } from "../../tables/rows/table-head.ts";
import type { HeaderMatch } from "../headers/header-match.ts";
import { BOTH_WAYS, ONE_WAY } from "../words/cell-words.ts";
import { isActive, isTwoWay, senseOf } from "../words/flags.ts";
import { DIRECTION, TWO_WAY } from "../words/header-words.ts";
import { phraseOf } from "../words/word-list.ts";
import { isNumber } from "./cell-kinds.ts";

const MOST_STATUSES = 50;

export function inferFlags(match: HeaderMatch, { values, isWhole }: Sample): void {
  // "Available" is a supply when it holds numbers.
  const available = match
    .claimsOn("supply")
    .flatMap(({ heading }) => (values[heading.cell].some(isNumber) ? [] : heading));
  for (const heading of [...match.open, ...available].filter(
    (one) => !match.filtered.has(one) && !match.set.has(one),
  )) {
    const { phrase, keys } = heading;
    const texts = values[heading.cell];
    if (texts.length > MOST_STATUSES) continue;
    const sense = senseOf(heading);
    const understood = texts.filter((text) => isActive(text, sense) !== undefined);
    // "Blocked" and "Open" may hold quantities.
    const hasAmounts = texts.some((text) => isNumber(text) && !understood.includes(text));
    const mayFollow = texts.length === 0 && !isWhole && (keys[0] === "active" || sense === "status");
    if (sense && !hasAmounts && (understood.length > 0 || mayFollow)) {
      match.infer("active", heading, keys[0] === "active" ? undefined : "its cells say which rows count");
    } else if (match.table === "lanes" && !match.best("two_way")) {
      const isNamed = TWO_WAY.isIn(phrase) || (ONE_WAY.is(phrase) && /one|1/.test(phrase));
      const saysBoth = DIRECTION.isIn(phrase) && texts.some((text) => BOTH_WAYS.is(phraseOf(text)));
      if (saysBoth || (isNamed && texts.every((text) => isTwoWay(text, heading) !== undefined)) || keys[0] === "twoway")
        match.infer("two_way", heading, keys[0] === "twoway" ? undefined : "its cells say which lanes run both ways");
    }
  }
}
