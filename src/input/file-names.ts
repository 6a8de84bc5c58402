/** Which files of a folder are input, going by their names alone. */
import type { Message } from "../tables/messages/message.ts";
import { listed, quote } from "../tables/messages/wording.ts";
import { editDistance } from "./spelling.ts";

export const TABLES = ["depots", "demands", "lanes"] as const;
/** Tables that a folder may lack. */
export const OPTIONAL_TABLES = ["products", "scenarios"] as const;
/** The tables that describe the network. */
export type TableName = (typeof TABLES)[number] | "products";
export type InputRole = TableName | "scenarios" | "settings";

const ROLES: readonly InputRole[] = [...TABLES, "settings"];

interface InputNames {
  /** The file for each role that has exactly one. */
  readonly chosen: Partial<Record<InputRole, string>>;
  /** The usual names of the tables that have no file: `lanes.csv`. */
  readonly missing: readonly string[];
  /** Groups of files that claim the same role. */
  readonly ambiguous: readonly (readonly string[])[];
  /** Files that are not read, though their names are nearly right. */
  readonly nearlyRight: readonly { readonly name: string; readonly expected: string }[];
  /** All of the above for a person. There is an error unless the set is whole and unambiguous. */
  readonly messages: readonly Message[];
}

function usualName(role: InputRole): string {
  return role === "settings" ? "settings.json" : `${role}.csv`;
}

/** What a file of this name is read as; undefined when it is not input. */
export function roleOf(name: string): InputRole | undefined {
  const lower = name.toLowerCase();
  if (lower === "settings.json") return "settings";
  const stem = /^(\w+)\.[ct]sv(?:\.gz)?$/.exec(lower)?.[1];
  return [...TABLES, ...OPTIONAL_TABLES].find((table) => table === stem);
}

/** The usual name of the input that a file was probably meant to be: `lanes.csv` for `lane.csv` or `lanes (1).csv`. */
export function nearlyNamed(name: string): string | undefined {
  // Hidden files, macOS's "._" companions and Excel's "~$" locks are nobody's input.
  if (roleOf(name) !== undefined || /^(\.|~\$)/.test(name)) return undefined;
  const stem = name.toLowerCase().split(".")[0];
  const words: string[] = stem.match(/\p{L}+/gu) ?? [];
  const role = ROLES.find(
    (role) => words.includes(role) || editDistance(words.join(""), role, 1) <= 1 || `${words.join("")}s` === role,
  );
  return role && usualName(role);
}

export function sortInputNames(names: readonly string[]): InputNames {
  const sorted = [...names].sort();
  const nearlyRight = sorted.flatMap((name) => {
    const expected = nearlyNamed(name);
    return expected === undefined ? [] : [{ name, expected }];
  });
  const chosen: Partial<Record<InputRole, string>> = {};
  const missing: string[] = [];
  const ambiguous: string[][] = [];
  const messages: Message[] = [];
  for (const role of ROLES) {
    const file = usualName(role);
    const candidates = sorted.filter((name) => roleOf(name) === role);
    const near = nearlyRight.filter(({ expected }) => expected === file).map(({ name }) => quote(name));
    const unread = `${listed(near)} ${near.length === 1 ? "is" : "are"} not read`;
    if (candidates.length > 1) {
      ambiguous.push(candidates);
      messages.push({ severity: "error", text: `${listed(candidates)} could each be the ${role} file; keep only one` });
    } else if (candidates.length === 1) {
      chosen[role] = candidates[0];
      if (near.length > 0)
        messages.push({ severity: "note", text: `${unread}; the ${role} come from ${candidates[0]}` });
    } else if (role !== "settings") {
      missing.push(file);
      const hint = near.length > 0 ? `; ${unread}: save the table as CSV under the name ${file}` : "";
      messages.push({ severity: "error", file, text: `the file is missing${hint}` });
    } else if (near.length > 0) {
      messages.push({ severity: "warning", text: `${unread}; settings go in a file named ${file}` });
    }
  }
  for (const role of OPTIONAL_TABLES) {
    const candidates = sorted.filter((name) => roleOf(name) === role);
    if (candidates.length === 1) chosen[role] = candidates[0];
    else if (candidates.length > 1) {
      const text = `${listed(candidates)} could each be the ${role} file, so none is read; keep only one`;
      messages.push({ severity: "warning", text });
    }
  }
  return { chosen, missing, ambiguous, nearlyRight, messages };
}
