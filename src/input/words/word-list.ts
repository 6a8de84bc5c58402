/** Lists of words in many languages, matched without regard to case, accents or punctuation. */

const PLAIN_LETTERS: Readonly<Record<string, string>> = { ß: "ss", ł: "l", ø: "o", æ: "ae", đ: "d", ı: "i" };
/** Scripts that put no space between words. */
const UNSPACED = /[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff]/;

function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[ßłøæđı]/g, (letter) => PLAIN_LETTERS[letter]);
}

/** A text's words in plain lower case, with one space between them: `costPerKm` and `Cost/km` are `cost per km`. */
export function phraseOf(text: string): string {
  const spaced = text
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replaceAll("/", " per ");
  return (fold(spaced).match(/[\p{L}\p{M}\p{N}]+|[\p{S}%#]/gu) ?? []).join(" ");
}

/** The most words that an entry has. */
const LONGEST = 4;

/** An entry as the pieces between its stars, once for each way of writing its spaces. */
function spellings(entry: string): string[][] {
  if (!entry.includes("_")) return [entry.split("*")];
  return [" ", ""].flatMap((gap) => spellings(entry.replace("_", gap)));
}

/** A star never stands for a space. */
function fits(pieces: readonly string[], text: string): boolean {
  if (!text.startsWith(pieces[0])) return false;
  let at = pieces[0].length;
  for (let index = 1; index < pieces.length; index++) {
    const piece = pieces[index];
    const found = index < pieces.length - 1 ? text.indexOf(piece, at) : text.length - piece.length;
    if (found < at || !text.startsWith(piece, found) || text.slice(at, found).includes(" ")) return false;
    at = found + piece.length;
  }
  return true;
}

/**
 * Entries are separated by spaces. `*` stands for the rest of a word, and `_` for a space that may be missing. They are
 * not made into regular expressions, since compiling those takes longer than reading a small file.
 */
export class WordList {
  private readonly entries: string;
  private parsed: { whole: Set<string>; starred: string[][]; unspaced: string[] } | undefined;

  constructor(...entries: string[]) {
    this.entries = entries.join(" ");
  }

  /** Whether one of the words is in the phrase. */
  isIn(phrase: string): boolean {
    const words = phrase.split(" ");
    for (let first = 0; first < words.length; first++) {
      for (let end = first + 1; end <= Math.min(words.length, first + LONGEST); end++)
        if (this.is(words.slice(first, end).join(" "))) return true;
    }
    return this.parse().unspaced.some((word) => phrase.includes(word));
  }

  /** Whether the phrase is one of the words and no more. */
  is(phrase: string): boolean {
    const { whole, starred } = this.parse();
    return whole.has(phrase) || starred.some((pieces) => fits(pieces, phrase));
  }

  private parse(): NonNullable<WordList["parsed"]> {
    if (this.parsed) return this.parsed;
    const all = fold(this.entries).split(" ").flatMap(spellings);
    const whole = all.filter(({ length }) => length === 1).flat();
    const starred = all.filter(({ length }) => length > 1);
    this.parsed = { whole: new Set(whole), starred, unspaced: whole.filter((word) => UNSPACED.test(word)) };
    return this.parsed;
  }
}
