/** One header cell, taken apart into the name of a column and its unit. */
import { headerKey } from "../../tables/rows/header.ts";
import { phraseOf } from "../words/word-list.ts";
import { type Unit, unitOf } from "./units.ts";

export interface Heading {
  readonly text: string;
  readonly cell: number;
  /** The whole header as a key, then with less and less of its unit. */
  readonly keys: readonly string[];
  /** Those outside brackets, in lower case. */
  readonly words: readonly string[];
  /** All the words, for a `WordList`. */
  readonly phrase: string;
  readonly unit: Unit;
}

const BRACKETS = /[([{][^)\]}]*[)\]}]?/g;
const LONGEST_HEADING = 200;

function wordsOf(text: string): string[] {
  return (
    text
      .replaceAll("/", " per ")
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .match(/\b[A-Z]{1,2}\$|[\p{L}\p{M}\p{N}]+|[\p{Sc}%]/gu) ?? []
  );
}

export function parseHeading(text: string, cell: number): Heading {
  if (text.length > LONGEST_HEADING || !/\p{L}/u.test(text))
    return { text, cell, keys: [headerKey(text)], words: [], phrase: phraseOf(text), unit: {} };
  const normal = text.normalize("NFKC");
  const words = wordsOf(normal.replace(BRACKETS, " "));
  const keys = [headerKey(normal), headerKey(words.join(""))];
  const unit: Unit = {};
  for (let count = words.length - 1; count > 0; count--) {
    const part = unitOf(words[count]);
    // "Demand per week" is a demand, but "Demand week" is a week.
    const needsPer = part?.period !== undefined || /^(unit|item)$/i.test(words[count]);
    if (part === undefined || (needsPer && words[count - 1].toLowerCase() !== "per")) break;
    Object.assign(unit, part);
    keys.push(headerKey(words.slice(0, count).join("")));
  }
  const bracketed = wordsOf(normal.match(BRACKETS)?.join(" ") ?? "");
  if (bracketed.length > 0) unit.written = bracketed.join(" ").toLowerCase();
  for (const word of bracketed) {
    Object.assign(unit, /^(total|fixed)$/i.test(word) ? { lump: true } : unitOf(word));
  }
  return { text, cell, keys, words: words.map((word) => word.toLowerCase()), phrase: phraseOf(text), unit };
}
