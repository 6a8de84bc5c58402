/** What stands around a number's digits, or instead of them. Each spelling is worked out once. */
import { ByteIndex } from "../bytes/byte-index.ts";
import { type Currency, parseCurrency } from "./currency.ts";

/** What a cell without digits says. `none` is N/A and the like. */
export type Word = "empty" | "none" | "unlimited" | "dash" | "text";

interface Affix {
  /** The meaning of this text when it is the whole cell. */
  readonly word: Word;
  /** Whether it may stand next to digits. */
  readonly valid: boolean;
  readonly minus: boolean;
  readonly opens: boolean;
  readonly closes: boolean;
  readonly currency: Currency | undefined;
}

const NONE = /^(n\/a|n\.a\.?|na|null|none|nan|\(null\)|\(blank\)|<null>|\\n)$/;
const UNLIMITED = /^\+?(inf|infinity|infinite|∞|unlimited|no ?limit|unbounded|uncapped)$/;
const REMEMBERED = 1000;

function parseAffix(written: string): Affix {
  const text = written
    .replace(/\p{Cf}/gu, "")
    .replace(/[−–—‐‑－]/g, "-")
    .trim();
  const lower = text.toLowerCase();
  const word =
    text === ""
      ? "empty"
      : NONE.test(lower)
        ? "none"
        : UNLIMITED.test(lower)
          ? "unlimited"
          : text === "-"
            ? "dash"
            : "text";
  // "5,-" is a whole amount and not a negative one; a leading apostrophe is how a spreadsheet keeps a cell as text.
  const signs = text.replace(/^[.,]-{1,2}|^'/, "");
  const name = signs.replace(/^[-+()\s]+|[-+()\s]+$/g, "");
  const currency = name === "" ? undefined : parseCurrency(name);
  const valid = (name === "" || currency !== undefined) && signs.replace(/[^-+()]/g, "").length <= 1;
  return { word, valid, minus: signs.includes("-"), opens: signs.includes("("), closes: signs.includes(")"), currency };
}

const NOTHING = parseAffix("");
const TEXT = parseAffix("?");
const LONGEST_BYTES = 40;

export class Affixes {
  private index = new ByteIndex();
  private known: Affix[] = [];

  read(bytes: Buffer, start: number, end: number): Affix {
    if (start === end) return NOTHING;
    if (end - start > LONGEST_BYTES) return TEXT;
    const found = this.index.get(bytes, start, end);
    if (found >= 0) return this.known[found];
    if (this.known.length === REMEMBERED) {
      this.index = new ByteIndex();
      this.known = [];
    }
    const affix = parseAffix(bytes.toString("utf8", start, end));
    this.index.add(bytes, start, end, this.known.push(affix) - 1);
    return affix;
  }
}
