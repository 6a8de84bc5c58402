/**
 * Reads a number from a cell's bytes, digit for digit.
 *
 * A cell is read without knowing the file's decimal mark. Most spellings can be read only one way, and some of those
 * prove the mark: 2,5 and 1.200.000 both prove a comma. One spelling is in doubt: one to three digits, a point or a
 * comma, and three more. It is read as a fraction here, and put right once the mark is known.
 */
import type { Row } from "../rows/row.ts";
import { Affixes, type Word } from "./affixes.ts";
import type { Currency } from "./currency.ts";
import type { Decimal } from "./decimal.ts";

export const POINT = 0x2e;
export const COMMA = 0x2c;
const SPACE = 0x20;
const APOSTROPHE = 0x27;
const MINUS = 0x2d;
const PLUS = 0x2b;
const ZERO = 0x30;

/** So many digits are always exact in a double. */
export const LIMB_DIGITS = 15;
const MAX_DIGITS = 75;
const MAX_EXPONENT = 400;

export type CellContent = "number" | "out of range" | Word;

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function isLetter(byte: number): boolean {
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

/** The mark between digits that starts at `at`, plus 256 times its length in bytes; 0 for anything else. */
function markAt(bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte === POINT || byte === COMMA || byte === SPACE || byte === APOSTROPHE) return byte + 256;
  if (byte === 0xc2 && bytes[at + 1] === 0xa0) return SPACE + 512;
  if (byte !== 0xe2 || bytes[at + 1] !== 0x80) return 0;
  // The thin space, the narrow no-break space and the curly apostrophe.
  const last = bytes[at + 2];
  return last === 0x89 || last === 0xaf ? SPACE + 768 : last === 0x99 ? APOSTROPHE + 768 : 0;
}

/** The value is ±(lead, then the further digits as its fraction) × 10^exponent. */
export class NumberCell {
  negative = false;
  /** The first 15 significant digits. */
  lead = 0.5;
  exponent = 0;
  readonly further = new Uint8Array(MAX_DIGITS - LIMB_DIGITS);
  /** Without trailing zeros. */
  furtherCount = 0;
  /** POINT or COMMA when the cell proves that to be the decimal mark, else 0. */
  proves = 0;
  /** POINT or COMMA when the cell has that mark and is in doubt, else 0. */
  doubt = 0;
  currency: Currency | undefined;
  private readonly affixes = new Affixes();

  /** A number that a sheet stores as one says nothing of the decimal mark, and is in no doubt. */
  readCell(row: Row, cell: number): CellContent {
    const stored = row.stored?.[cell];
    if (stored === undefined) return this.read(row.bytes, row.starts[cell], row.ends[cell]);
    const { digits } = stored;
    const content = digits
      ? this.read(digits, 0, digits.length)
      : this.read(row.bytes, row.starts[cell], row.ends[cell]);
    this.proves = this.doubt = 0;
    return content;
  }

  read(bytes: Buffer, start: number, end: number): CellContent {
    if (start === end) return "empty";
    let at = start;
    while (at < end && !isDigit(bytes[at])) at++;
    if (at === end) return this.readWord(bytes, start, end);
    // The mark of .5 belongs to the number; that of Rs.500 does not.
    if (
      at > start &&
      (bytes[at - 1] === POINT || bytes[at - 1] === COMMA) &&
      (at - 1 === start || !isLetter(bytes[at - 2]))
    )
      at--;
    const digitsEnd = this.readDigits(bytes, at, end);
    if (digitsEnd < 0) return "text";
    this.negative = false;
    this.currency = undefined;
    if ((at > start || digitsEnd < end) && !this.readAffixes(bytes, start, at, digitsEnd, end)) return "text";
    if (this.lead === 0) {
      this.negative = false;
      this.exponent = 0;
    }
    return this.furtherCount > this.further.length || Math.abs(this.exponent) > MAX_EXPONENT
      ? "out of range"
      : "number";
  }

  toDecimal(): Decimal {
    const digits = `${this.negative ? "-" : ""}${this.lead}${this.further.subarray(0, this.furtherCount).join("")}`;
    return decimalOf(BigInt(digits), this.exponent - this.furtherCount);
  }

  private readWord(bytes: Buffer, start: number, end: number): CellContent {
    const { word, valid, minus, currency } = this.affixes.read(bytes, start, end);
    if (word === "text" && bytes[start] === 0xef) {
      // Full-width digits, as Japanese and Chinese keyboards type them.
      const text = bytes.toString("utf8", start, end);
      const narrow = Buffer.from(text.normalize("NFKC"));
      if (/^[０-９．，－]+$/.test(text)) return this.read(narrow, 0, narrow.length);
    }
    if (!(valid && minus && currency)) return word;
    // "$ -" is how the accounting format writes zero.
    this.negative = false;
    this.lead = this.exponent = this.furtherCount = this.proves = this.doubt = 0;
    this.currency = currency;
    return "number";
  }

  private readAffixes(bytes: Buffer, start: number, digitsStart: number, digitsEnd: number, end: number): boolean {
    const before = this.affixes.read(bytes, start, digitsStart);
    const after = this.affixes.read(bytes, digitsEnd, end);
    if (!before.valid || !after.valid || before.closes || after.opens || before.opens !== after.closes) return false;
    if ((before.minus && after.minus) || (before.currency && after.currency)) return false;
    this.negative = before.minus || after.minus || before.opens;
    this.currency = before.currency ?? after.currency;
    return true;
  }

  /** Reads digits, marks and exponent. Returns where they end, or −1 when they make no number. */
  private readDigits(bytes: Buffer, start: number, end: number): number {
    let lead = 0;
    let further = 0;
    let furtherCount = 0;
    // The digits come in groups with marks between them. Every mark but the last must be the same thousands mark.
    let group = 0;
    let firstGroup = 0;
    let previousGroup = 0;
    let mark = 0;
    let thousands = 0;
    let at = start;
    while (at < end) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (lead < 1e14) lead = lead * 10 + digit;
        else {
          if (further < this.further.length) this.further[further] = digit;
          further++;
          if (digit !== 0) furtherCount = further;
        }
        group++;
        at++;
        continue;
      }
      const next = markAt(bytes, at);
      const after = at + (next >> 8);
      if (next === 0 || after >= end || !isDigit(bytes[after])) break;
      if (mark === 0) firstGroup = group;
      else {
        // India groups in twos, but for the last three digits.
        if ((thousands !== 0 && thousands !== mark) || (group !== 3 && !(group === 2 && mark === COMMA))) return -1;
        thousands = mark;
        previousGroup = group;
      }
      mark = next & 0xff;
      group = 0;
      at = after;
    }

    const couldBeGrouped = firstGroup >= 1 && firstGroup <= 3 && bytes[start] !== ZERO;
    const fraction = (mark === POINT || mark === COMMA) && mark !== thousands;
    if (fraction) {
      if (thousands !== 0 && !(couldBeGrouped && previousGroup === 3)) return -1;
      this.doubt = thousands === 0 && couldBeGrouped && group === 3 ? mark : 0;
      this.proves = this.doubt === 0 ? mark : 0;
    } else {
      if (mark !== 0 && !(couldBeGrouped && group === 3 && (thousands === 0 || thousands === mark))) return -1;
      this.doubt = 0;
      this.proves = mark === POINT ? COMMA : mark === COMMA ? POINT : 0;
    }
    this.lead = lead;
    this.furtherCount = furtherCount;
    this.exponent = further - (fraction ? group : 0);
    if (at === end) return at;
    if (mark === 0 && bytes[at] === POINT && at + 1 === end) return end;
    return (bytes[at] | 0x20) === 0x65 ? this.readExponent(bytes, at, end) : at;
  }

  private readExponent(bytes: Buffer, letter: number, end: number): number {
    const sign = bytes[letter + 1];
    let at = sign === MINUS || sign === PLUS ? letter + 2 : letter + 1;
    if (at >= end || !isDigit(bytes[at])) return letter;
    let exponent = 0;
    for (; at < end && isDigit(bytes[at]); at++) exponent = Math.min(1e6, exponent * 10 + bytes[at] - ZERO);
    this.exponent += sign === MINUS ? -exponent : exponent;
    if (this.doubt !== 0) this.proves = this.doubt;
    this.doubt = 0;
    return at;
  }
}

/** digits × 10^exponent */
export function decimalOf(digits: bigint, exponent: number): Decimal {
  return exponent > 0
    ? { units: digits * 10n ** BigInt(exponent), places: 0 }
    : { units: digits, places: 0 - exponent };
}

/** What was expected of a cell that is not a number, with the likely cause. */
export function expectedNumber(content: CellContent, text: string, expected = "a number"): string {
  if (content === "out of range")
    return `expected at most ${MAX_DIGITS} digits and an exponent within ±${MAX_EXPONENT}`;
  let cause = "";
  if (/^#+$/.test(text)) cause = " (the spreadsheet's column was too narrow)";
  else if (text.startsWith("#")) cause = " (this is a spreadsheet error: mend its formula)";
  else if (text.startsWith("=")) cause = ", not a formula";
  else if (text.includes("%")) cause = ", not a percentage";
  else if (/^\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b|^\d{1,2}[-. ]+\p{L}{3}\.?$|^\p{L}{3}[- ]\d\d$/u.test(text))
    cause = " (a spreadsheet may have turned it into a date)";
  return `expected ${expected}${cause}`;
}
