/** What a cell of an `active` or a `two_way` column says, given its header. */
import type { Heading } from "../headers/heading.ts";
import { answerOf, BOTH_WAYS, ONE_WAY, OUT, standingOf } from "./cell-words.ts";
import { ACTIVE, INACTIVE, ROW_NOUNS, STATUS } from "./header-words.ts";
import { phraseOf, WordList } from "./word-list.ts";

/** A closed invoice is no closed order. */
const OF_SOMETHING_ELSE = new WordList(
  "pay* invoice* bill* claim* ticket audit zahlung* rechnung* factur* previous prior old date",
);

/** Whether a header is one of the words and at most names the row besides: "Lane closed", but not "Closed on Sundays". */
function saysOnly(list: WordList, phrase: string): boolean {
  return (
    list.is(phrase) ||
    list.is(
      phrase
        .split(" ")
        .filter((word) => !ROW_NOUNS.is(word))
        .join(" "),
    )
  );
}

/** How a header that speaks of whether its rows count does so: as "Active", as "Blocked", or as "Status". */
export function senseOf({ phrase }: Heading): "active" | "inactive" | "status" | undefined {
  if (saysOnly(OUT, phrase) || saysOnly(INACTIVE, phrase)) return "inactive";
  if (saysOnly(ACTIVE, phrase)) return "active";
  return STATUS.isIn(phrase) && !OF_SOMETHING_ELSE.isIn(phrase) ? "status" : undefined;
}

/** Undefined for a text that is not understood. */
export function isActive(text: string, sense: ReturnType<typeof senseOf>): boolean | undefined {
  if (text === "") return true;
  // A status of 0 or N may as well be "in order" or "new".
  const answer = sense === "status" && text.length === 1 ? undefined : answerOf(text);
  return answer === undefined ? standingOf(text) : answer !== (sense === "inactive");
}

/** Undefined for a text that is not understood. */
export function isTwoWay(text: string, { phrase: header }: Heading): boolean | undefined {
  const phrase = phraseOf(text);
  const answer = answerOf(text);
  if (answer !== undefined) return answer !== ONE_WAY.is(header);
  if (BOTH_WAYS.is(phrase)) return true;
  return text === "" || ONE_WAY.is(phrase) ? false : undefined;
}

/** "State" and its like hold Nebraska's "NE" and Oklahoma's "OK" as often as a status. */
export function mayNamePlaces({ phrase }: Heading): boolean {
  return (
    /(^| )(state|estado|stato|stat|stan)( code)?$/.test(phrase) &&
    !/order|line|lane|row|record|stock|pedido|ordine/.test(phrase)
  );
}
