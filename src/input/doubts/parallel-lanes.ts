/** Rows with the same ends are separate lanes, and the cheapest wins. That is wrong for price breaks and for old rates. */
import type { TextColumn } from "../../tables/columns.ts";
import { listed, quote } from "../../tables/messages/wording.ts";
import { scaled } from "../../tables/numbers/column-arithmetic.ts";
import type { Tally } from "../cells/tally.ts";
import type { Layout } from "../headers/layout.ts";
import { isNumber, mostly, roughNumber } from "../inference/cell-kinds.ts";
import type { Lanes } from "../plan-input.ts";
import { setColumns, setOnly } from "../settings/advice.ts";
import { isDate, LEVELS, VERSIONS } from "../words/cell-words.ts";
import * as words from "../words/header-words.ts";
import { phraseOf } from "../words/word-list.ts";
import type { Doubt } from "./doubt.ts";
import { type Bound, breakDoubt } from "./price-breaks.ts";

/** Only the routes of so many rows are looked at, though their other rows are found wherever they stand. */
const ROUTES_LOOKED_AT = 2000;
const MOST_IN_A_GROUP = 40;
const RANGE = /^(\d+)\s*(?:-|–|to|bis|à|a|\.\.)\s*(\d+)(?![-\d])|^(?:[<>≤≥]=?)\s*\d|^\d+\s*\+$/;

/** Rows that share their ends, product and period. */
function parallelRows({ from, to, product, period }: Lanes, sites: number): number[][] {
  const keyOf = (row: number): string => `${from[row]} ${to[row]} ${product?.[row]} ${period?.[row]}`;
  const slotOf = (row: number): number =>
    (Math.imul(from[row] * sites + to[row], 0x9e3779b1) +
      Math.imul((product?.[row] ?? 0) * 1024 + (period?.[row] ?? 0), 0x85ebca6b)) >>>
    12;
  const groups = new Map<string, number[]>();
  const mayBeWanted = new Uint8Array(1 << 20);
  const step = Math.ceil(from.length / ROUTES_LOOKED_AT);
  for (let row = 0; row < from.length; row += step) {
    groups.set(keyOf(row), []);
    mayBeWanted[slotOf(row)] = 1;
  }
  for (let row = 0; row < from.length; row++) {
    const group = mayBeWanted[slotOf(row)] ? groups.get(keyOf(row)) : undefined;
    if (group && group.length < MOST_IN_A_GROUP) group.push(row);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** The groups, split by carrier: two carriers' ranges may meet by chance. */
function byCarrier(groups: readonly number[][], { carried }: Lanes): number[][] {
  const carriers = carried.filter(({ name }) => words.CARRIER.isIn(phraseOf(name)));
  const keyOf = (row: number): string => carriers.map(({ cells }) => cells.at(row)).join("\0");
  return groups
    .flatMap((rows) => [...new Set(rows.map(keyOf))].map((key) => rows.filter((row) => keyOf(row) === key)))
    .filter(({ length }) => length > 1);
}

/** Rates for different dates, versions or bands, of which the plan would take the cheapest. */
function variantDoubt(
  groups: readonly number[][],
  lanes: Lanes,
  { heading, texts }: Tally,
  cells: TextColumn,
): Doubt | undefined {
  const rows = groups.find((group) => group.some((row) => cells.at(row) !== cells.at(group[0])));
  if (rows === undefined) return undefined;
  const values = [...new Set(rows.map((row) => cells.at(row)))];
  const isBand = values.every((text) => RANGE.test(text)) && !/time|day|transit|hour/.test(heading.phrase);
  const isVersion = words.SCENARIO.isIn(heading.phrase) || words.VERSION.isIn(heading.phrase);
  const fact = `one lane has rows for ${listed(values.map(quote), "and", 3)} in ${quote(heading.text)}`;
  const effect = isBand
    ? "which look like price breaks: the lowest price would be paid for any quantity"
    : "and the cheapest would be used whichever it is";
  const chosen = mostly(texts, isDate) ? values.at(-1) : (values.find((text) => /^bas/i.test(text)) ?? values[0]);
  // Lanes seldom all change their rates on one day, so no one date picks the rows in force.
  const keep =
    mostly(texts, isDate) || isBand
      ? "keep one row for each lane"
      : `to plan one of them, set ${setOnly("lanes", heading.text, [chosen || values[1], ...texts.filter((text) => text === "")])}`;
  const text = `${fact}, ${effect}; ${keep}, or if the rows are separate lanes, set ${setColumns("lanes", [heading.text, null])}`;
  return isBand || !values.every((text) => RANGE.test(text))
    ? { heading, severity: isBand || isVersion ? "error" : "warning", line: lanes.lineOf(rows[0]), text }
    : undefined;
}

function mayTellVariants({ heading, texts }: Tally): boolean {
  const { phrase } = heading;
  if (texts.length < 2 || words.VALIDITY.isIn(phrase)) return false;
  const isNamed = words.SCENARIO.isIn(phrase) || words.VERSION.isIn(phrase);
  const phrases = texts.slice(0, 12).map(phraseOf);
  const areLevels = !words.isDescriptive(heading) && phrases.every((phrase) => LEVELS.is(phrase));
  const areVersions = areLevels || phrases.some((phrase) => VERSIONS.is(phrase));
  return isNamed || areVersions || mostly(texts, isDate) || mostly(texts, (text) => RANGE.test(text));
}

function hasMinimums({ min }: Lanes): boolean {
  return min !== undefined && scaled(min, min.places).some((units) => units > 0);
}

export function parallelDoubts(lanes: Lanes, layout: Layout, tallies: readonly Tally[], sites: number): Doubt[] {
  const cellsOf = ({ heading }: Tally): TextColumn =>
    (lanes.carried.find(({ name }) => name === heading.text) as Lanes["carried"][number]).cells;
  const isNoBound = [words.DISTANCE, words.PRICE, words.CHARGE, words.DURATION, words.TRUCK];
  const spare = tallies
    .filter(
      ({ heading, texts }) =>
        mostly(texts, isNumber) && !mostly(texts, isDate) && !isNoBound.some((list) => list.isIn(heading.phrase)),
    )
    .slice(0, 8)
    .map((tally): Bound => {
      const cells = cellsOf(tally);
      return { heading: tally.heading, at: (row) => roughNumber(cells.at(row)), isRead: false };
    });
  const telling = tallies.filter(mayTellVariants);
  const hasBounds =
    (layout.columns.has("min") && hasMinimums(lanes)) ||
    (layout.columns.get("capacity")?.keys[1] ?? "capacity") !== "capacity";
  if (!hasBounds && spare.length + telling.length === 0) return [];
  const routes = parallelRows(lanes, sites);
  const groups = byCarrier(routes, lanes);
  // Ranges that meet on one route after another do not do so by chance, whoever carries them.
  const isPattern = routes.length > 1 && routes.slice(0, 2).every((rows) => breakDoubt([rows], lanes, layout, spare));
  const doubt = breakDoubt(isPattern ? routes : groups, lanes, layout, spare);
  if (doubt) return [doubt];
  return telling.flatMap(
    (tally) => variantDoubt(mostly(tally.texts, isDate) ? groups : routes, lanes, tally, cellsOf(tally)) ?? [],
  );
}
