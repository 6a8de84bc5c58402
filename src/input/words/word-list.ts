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

/** Entries are separated by spaces. `*` stands for the rest of a word, and `_` for a space that may be missing. */
export class WordList {
  private readonly entries: string;
  private anywhere: RegExp | undefined;
  private whole: RegExp | undefined;

  constructor(...entries: string[]) {
    this.entries = entries.join(" ");
  }

  /** Whether one of the words is in the phrase. */
  isIn(phrase: string): boolean {
    this.anywhere ??= new RegExp(` (?:${this.pattern(true)}) `);
    return this.anywhere.test(` ${phrase} `);
  }

  /** Whether the phrase is one of the words and no more. */
  is(phrase: string): boolean {
    this.whole ??= new RegExp(`^(?:${this.pattern(false)})$`);
    return this.whole.test(phrase);
  }

  private pattern(inside: boolean): string {
    return fold(this.entries)
      .split(" ")
      .map((entry) => (inside && UNSPACED.test(entry) ? `*${entry}*` : entry))
      .join("|")
      .replace(/[$+]/g, "\\$&")
      .replaceAll("*", "[^ ]*")
      .replaceAll("_", " ?");
  }
}
