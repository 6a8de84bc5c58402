/** Ids are text. These are the differences in spelling that do not make a different id. */
import { nearest } from "../spelling.ts";

const PLAIN = /^[!-<>-~](?:[ -~]*[!-~])?$/;

/** Without what cannot be seen: spaces around it, invisible characters, and the way its accents are composed. */
export function normalId(text: string): string {
  if (PLAIN.test(text)) return text;
  return text
    .replace(/^="(.*)"$/, "$1") // how exports keep Excel from dropping leading zeros
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, "")
    .replace(/\r\n?/g, "\n")
    .replace(/\p{Zs}/gu, " ")
    .trim()
    .normalize("NFC");
}

/** Also without its case, the width of its characters, runs of spaces, and the curls that autocorrect puts on punctuation. */
export function looseId(id: string): string {
  if (/^[!-~]*$/.test(id)) return id.toLowerCase();
  return id
    .normalize("NFKC")
    .toUpperCase()
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[‐-—]/g, "-")
    .replace(/\s+/g, " ")
    .trim();
}

/** Why a text is a spreadsheet's accident rather than an id. */
export function spoiledId(id: string): string | undefined {
  if (id === "") return "expected a site's id";
  if (/^#(REF!|N\/A|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!|NV|BEZUG!|WERT!|##+)$/.test(id)) {
    return "expected a site's id (this is a spreadsheet error: mend its formula)";
  }
  return undefined;
}

/** Whether this is what Excel leaves of a long number, which may have been any of many ids. */
export function isRoundedNumber(id: string): boolean {
  return /^\d([.,]\d+)?E\+\d\d$/.test(id);
}

/** The end of a message about an unknown id: the known id that was probably meant. */
export function suggestId(id: string, ids: readonly string[]): { id: string; reason: string } | undefined {
  if (/^\d/.test(id)) {
    const bare = (text: string): string => text.replace(/^0+(?=\d)|\.0+$/g, "");
    const wanted = bare(id);
    const padded = ids.find((known) => known.includes(wanted) && bare(known) === wanted);
    if (padded !== undefined) {
      const change = id.includes(".") !== padded.includes(".") ? "may add or drop a final .0" : "drop leading zeros";
      return { id: padded, reason: ` Spreadsheets ${change} unless the column is formatted as text.` };
    }
  }
  const most = Math.min(3, Math.ceil(id.length / 3));
  const alike = ids.filter((known) => Math.abs(known.length - id.length) <= most);
  const lower = alike.map((known) => known.toLowerCase());
  const found = nearest(id.toLowerCase(), lower, most);
  return found === undefined ? undefined : { id: alike[lower.indexOf(found)], reason: "" };
}
