/** Which column of a table holds which field. */

import type { MessageLog } from "../../tables/messages/message-log.ts";
import { clip, listed, quote } from "../../tables/messages/wording.ts";
import { type Header, headerKey } from "../../tables/rows/header.ts";
import type { TableName } from "../file-names.ts";
import type { Scope } from "../scope.ts";
import type { ColumnSettings } from "../settings/settings.ts";
import { editDistance } from "../spelling.ts";
import { type Dimension, dimensionOf, isStockLevel, keyRank } from "./dimension-names.ts";
import type { Field } from "./fields.ts";
import { type Heading, parseHeading } from "./heading.ts";
import { fieldsIn } from "./scoped-fields.ts";

export interface Column extends Heading {
  readonly field: Field;
}

export interface Layout {
  readonly header: Header;
  /** By field name. */
  readonly columns: ReadonlyMap<string, Column>;
  /** Columns with a header and no field. */
  readonly unused: readonly Heading[];
  /** Those of the unused columns that must hold a single value. */
  readonly dimensions: readonly (Heading & { readonly dimension: Dimension })[];
  /** Those of the unused columns that speak of the row's product or period, and so may vary with it. */
  readonly companions: readonly (Heading & { readonly dimension: Dimension })[];
}

/** Ranks of a match, best first; a synonym's rank is that of its group, from 1. */
const BY_SETTING = -1;
const BY_NAME = 0;
/** A synonym below this is a last resort, and no rival to a better one. */
const PLAUSIBLE = 2;
const UNFIT = 100;

/** Everyday headers that happen to be spelled like a field. */
const NOT_TYPOS = new Set(["storagecost", "landingcost", "unitcount", "altitude", "minimal", "limits"]);

/** Why a column cannot hold a field that its name suggests. */
function unfitness({ unit }: Heading, { kind }: Field): string | undefined {
  if (kind === "site" || kind === "label" || kind === "key" || kind === "coordinate") return undefined;
  if (unit.unfit) return unit.unfit;
  if (unit.duration && !unit.measure) return "is a length of time";
  if (kind !== "money") return unit.currency && !unit.measure ? "is an amount of money" : undefined;
  return unit.lump || (unit.period && !unit.measure) ? "is a lump sum" : undefined;
}

function rankOf(key: string, field: Field): number | undefined {
  if (key === field.name.replace("_", "")) return BY_NAME;
  const group = field.synonyms.findIndex((keys) => keys.includes(key));
  return group < 0 ? undefined : group + 1;
}

function isTypo(key: string, field: Field): boolean {
  const name = field.name.replace("_", "");
  if (field.kind === "label" || field.kind === "key" || NOT_TYPOS.has(key)) return false;
  if (field.lookalikes?.test(key)) return true;
  const letters = (word: string): string => word[0] + [...new Set(word)].sort().join("");
  return [name, ...field.synonyms.flat()].some((right) => {
    // Three letters are one edit from too many words ("lot", "bin"), so only swapped and doubled letters count there.
    if (right.length === 3) return key.length <= 4 && letters(key) === letters(right);
    const most = right === name && right.length >= 8 ? 2 : 1;
    return right.length >= 7 && editDistance(key, right, most) <= most;
  });
}

/** One row of a file, matched against a table's fields as if it were the header. */
export class HeaderMatch {
  readonly header: Header;
  private readonly table: TableName;
  private readonly fields: readonly Field[];
  private readonly settings: ColumnSettings;
  private readonly headings: Heading[];
  /** The columns that the settings say mean nothing. */
  private readonly ignored = new Set<Heading>();
  /** Each field's candidates, best first. */
  private readonly claims = new Map<Field, { heading: Heading; rank: number }[]>();

  constructor(table: TableName, scope: Scope, header: Header, settings: ColumnSettings = {}) {
    this.table = table;
    this.fields = fieldsIn(table, scope);
    this.header = header;
    this.settings = settings;
    this.headings = header.cells.map(parseHeading).filter(({ text }) => text !== "");
    const set = new Map(
      Object.entries(settings).flatMap(([name, field]) => this.named(name).map((heading) => [heading, field] as const)),
    );
    for (const heading of this.headings) {
      const field = this.fields.find(({ name }) => name === set.get(heading));
      if (field) this.claim(field, heading, BY_SETTING);
      else if (set.has(heading)) this.ignored.add(heading);
      else this.claimByName(heading);
    }
    if (scope.has("period") && table === "depots" && !this.has("period")) this.claimStockAsOpening();
  }

  /** The required fields that have no column. */
  get missing(): Field[] {
    return this.fields.filter((field) => field.required && !this.claims.has(field) && !this.has(field.unless));
  }

  /** Takes this row as the header, and logs whatever is wrong or doubtful about it. */
  layout(log: MessageLog): Layout {
    const columns = new Map<string, Column>();
    for (const field of this.fields) {
      const heading = this.choose(field, log);
      if (heading) columns.set(field.name, { ...heading, field });
    }
    const taken = new Set([...columns.values()].map(({ cell }) => cell));
    const unused = this.headings.filter(({ cell }) => !taken.has(cell));
    const claimed = new Set([...this.claims.values()].flat().map(({ heading }) => heading));
    const unexplained = unused.filter((heading) => !this.ignored.has(heading) && !claimed.has(heading));
    for (const field of this.fields)
      if (!columns.has(field.name) && !this.has(field.unless)) this.explainAbsence(field, unexplained, log);
    for (const [name, field] of Object.entries(this.settings)) {
      if (field === null || this.named(name).length > 0) continue;
      log.add("error", `the "columns" setting reads ${field} from ${quote(name)}, but there is no such column`, {
        line: this.header.line,
      });
    }
    const described = unused.flatMap((heading) => {
      const dimension = this.ignored.has(heading) ? undefined : dimensionOf(heading);
      const isCompanion = columns.has(dimension === "unit" ? "product" : (dimension ?? ""));
      return dimension && (isCompanion || !claimed.has(heading)) ? [{ ...heading, dimension, isCompanion }] : [];
    });
    const [companions, dimensions] = [true, false].map((is) =>
      described.filter(({ isCompanion }) => isCompanion === is),
    );
    return { header: this.header, columns, unused, dimensions, companions };
  }

  private has(name: string | undefined): boolean {
    return [...this.claims.keys()].some((field) => field.name === name);
  }

  /** In a file without periods, "On hand" is there once, and leaves the supply to "Capacity per week". */
  private claimStockAsOpening(): void {
    const [supply, opening] = ["supply", "opening_stock"].map(
      (name) => this.fields.find((field) => field.name === name) as Field,
    );
    const claims = this.claims.get(supply) ?? [];
    this.claims.delete(supply);
    for (const { heading, rank } of claims)
      this.claim(rank !== BY_SETTING && isStockLevel(heading) ? opening : supply, heading, rank);
  }

  /** The columns that a name in the settings means: those spelled most like it. */
  private named(name: string): Heading[] {
    const key = headerKey(name);
    const tests = [
      ({ text }: Heading) => text === name.trim(),
      ({ keys }: Heading) => keys[0] === key,
      ({ keys }: Heading) => keys[1] === key,
    ];
    return tests.map((test) => this.headings.filter(test)).find((found) => found.length > 0) ?? [];
  }

  private claimByName(heading: Heading): void {
    const dimension = dimensionOf(heading);
    const keyField = this.fields.find(({ kind, name }) => kind === "key" && name === dimension);
    if (keyField) {
      this.claim(keyField, heading, keyRank(heading));
      return;
    }
    for (const key of heading.keys) {
      for (const field of this.fields) {
        if (field.kind === "key") continue;
        // Only numbers have units: "Store hours" does not name a store.
        const named = field.kind === "site" || field.kind === "label";
        const rank = named && key !== heading.keys[0] && key !== heading.keys[1] ? undefined : rankOf(key, field);
        if (rank === undefined) continue;
        this.claim(field, heading, unfitness(heading, field) ? UNFIT : rank);
        return;
      }
    }
  }

  private claim(field: Field, heading: Heading, rank: number): void {
    const claims = this.claims.get(field) ?? [];
    claims.splice(claims.findLastIndex((claim) => claim.rank <= rank) + 1, 0, { heading, rank });
    this.claims.set(field, claims);
  }

  /** The setting that gives a column to a field, or to none. */
  private setting(header: string, field: string | null): string {
    return `"columns": ${JSON.stringify({ [this.table]: { [clip(header)]: field } })}`;
  }

  private choose(field: Field, log: MessageLog): Heading | undefined {
    const [best, ...rest] = this.claims.get(field) ?? [];
    // A key's other columns are checked against it, row by row.
    if (best === undefined || field.kind === "key") return best?.heading;
    const { text } = best.heading;
    const place = { line: this.header.line, column: clip(text) };
    const names = (claims: typeof rest): string => listed(claims.map(({ heading }) => quote(heading.text)));
    const ties = rest.filter(({ rank }) => rank === best.rank);
    const rivals = rest.filter(({ rank }) => rank <= PLAUSIBLE);
    if (best.rank === UNFIT) {
      // "Max (km)" and "Min (EUR)" are everyday columns of a rate sheet, but a capacity in percent is still a limit.
      const harmless = !field.required && field.kind !== "money" && !text.includes("%");
      const expected = field.kind === "money" ? "a price for each unit" : "a number of units";
      const remedy = `if it is one, set ${this.setting(text, field.name)}${field.required ? "" : "; if not, set it to null"}`;
      log.add(
        harmless ? "warning" : "error",
        `${quote(text)} ${unfitness(best.heading, field)}, so it is not read as ${field.name}, which is ${expected}; ${remedy}`,
        place,
      );
      if (harmless) return undefined;
    } else if (ties.length > 0 && field.kind !== "label") {
      const remedy =
        ties[0].heading.text === text
          ? "remove or rename one"
          : `remove one, or choose with ${this.setting(text, field.name)}`;
      log.add("error", `${names([best, ...ties])} could each be the ${field.name} column; ${remedy}`, place);
    } else if (rivals.length > 0 && best.rank !== BY_SETTING && field.kind !== "label") {
      // "Customer" beside an id is usually its name, but "Customer ID" beside one may be the real id.
      const severity = field.kind === "site" && rivals[0].rank > 1 ? "note" : "warning";
      const remedy = `to choose, set ${this.setting(rivals[0].heading.text, field.name)}`;
      log.add(severity, `${field.name} is read from ${quote(text)}, not from ${names(rivals)}; ${remedy}`, place);
    }
    return best.heading;
  }

  private explainAbsence(field: Field, unexplained: readonly Heading[], log: MessageLog): void {
    const { line, cells } = this.header;
    if (field.required) {
      const near = unexplained.find(
        ({ keys }) => editDistance(keys.at(-1) as string, field.name, 2) <= (field.name.length > 4 ? 2 : 1),
      );
      const remedy = near ? `did you mean ${quote(near.text)} to be it? Rename it` : "rename one";
      const found = listed(cells.filter((cell) => cell !== "").map(quote));
      const text = `there is no ${field.name} column among ${found}; ${remedy}, or set ${this.setting(near?.text ?? "its header", field.name)}`;
      log.add("error", text, { line, column: field.name });
      return;
    }
    // A column that lost its claim to another field is suspect as well: "capacity" beside "supply".
    const chosen = new Set([...this.claims.values()].map(([best]) => best.heading));
    for (const heading of this.headings) {
      if (chosen.has(heading) || this.ignored.has(heading)) continue;
      const { text, keys, words } = heading;
      const place = { line, column: clip(text) };
      const remedy = `set ${this.setting(text, null)}`;
      if (unexplained.includes(heading) && keys.some((key) => isTypo(key, field))) {
        log.addCapped("error", "near miss", () => ({
          ...place,
          text: `there is a column ${quote(text)}; did you mean "${field.name}"? Rename it, or if it is something else ${remedy}`,
        }));
      } else if (words.some((word) => field.hints?.includes(word)) && !unfitness(heading, field)) {
        log.addCapped("warning", "hint", () => ({
          ...place,
          text: `${quote(text)} has no effect on the plan; if it is the ${field.name}, rename it to that, and if not, ${remedy}`,
        }));
      }
    }
  }
}
