/** Rows with the same ends are separate lanes, and the cheapest wins. That is wrong for price breaks and for old rates. */
import type { DecimalColumn, TextColumn } from "../../tables/columns.ts";
import { listed, quote } from "../../tables/messages/wording.ts";
import { formatDecimal } from "../../tables/numbers/decimal.ts";
import type { Tally } from "../cells/tally.ts";
import type { Heading } from "../headers/heading.ts";
import type { Layout } from "../headers/layout.ts";
import { isNumber, mostly, roughNumber } from "../inference/cell-kinds.ts";
import type { Lanes } from "../plan-input.ts";
import { setColumns, setOnly } from "../settings/advice.ts";
import { isDate, LEVELS, VERSIONS } from "../words/cell-words.ts";
import * as words from "../words/header-words.ts";
import { phraseOf } from "../words/word-list.ts";
import type { Doubt } from "./doubt.ts";

/** Only the routes of so many rows are looked at, though their other rows are found wherever they stand. */
const ROUTES_LOOKED_AT = 2000;
const MOST_IN_A_GROUP = 40;
const RANGE = /^(\d+)\s*(?:-|–|to|bis|à|a|\.\.)\s*(\d+)(?![-\d])|^(?:[<>≤≥]=?)\s*\d|^\d+\s*\+$/;

type Figures = (row: number) => number;

function figuresOf(column: DecimalColumn | undefined): Figures {
  return (row) => {
    const value = column?.at(row);
    return value ? Number(formatDecimal(value)) : Number.NaN;
  };
}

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

/** A column that could be one end of a range of quantities. */
interface Bound {
  readonly heading: Heading;
  readonly at: Figures;
  /** Whether the plan would take it for the lane's min or capacity. */
  readonly isRead: boolean;
}

/** The rows in order of `lower`, if each range begins where the last ends and the price changes between them. */
function tiers(rows: readonly number[], lower: Bound, upper: Bound | undefined, price: Figures): number[] | undefined {
  const start = (row: number): number => lower.at(row) || 0;
  const sorted = rows.toSorted((a, b) => start(a) - start(b));
  const follows = (row: number, before: number): boolean => {
    const gap = upper ? start(row) - upper.at(before) : 0;
    return (
      start(row) > start(before) &&
      gap >= 0 &&
      gap <= 1 &&
      (upper ? price(row) !== price(before) : price(row) < price(before))
    );
  };
  return sorted.slice(1).every((row, index) => follows(row, sorted[index])) ? sorted : undefined;
}

/** The groups, split by carrier: two carriers' ranges may meet by chance. */
function byCarrier(groups: readonly number[][], { carried }: Lanes): number[][] {
  const carriers = carried.filter(({ name }) => words.CARRIER.isIn(phraseOf(name)));
  const keyOf = (row: number): string => carriers.map(({ cells }) => cells.at(row)).join("\0");
  return groups
    .flatMap((rows) => [...new Set(rows.map(keyOf))].map((key) => rows.filter((row) => keyOf(row) === key)))
    .filter(({ length }) => length > 1);
}

function breakDoubt(
  groups: readonly number[][],
  lanes: Lanes,
  layout: Layout,
  spare: readonly Bound[],
): Doubt | undefined {
  const price = figuresOf(lanes.cost);
  const [min, capacity] = (["min", "capacity"] as const).map((field) => {
    const heading = layout.columns.get(field);
    return heading && !heading.isSet ? { heading, at: figuresOf(lanes[field]), isRead: true } : undefined;
  });
  const isUpper = ({ heading }: Bound): boolean =>
    words.MOST.isIn(heading.phrase) || words.DESTINATION.isIn(heading.phrase);
  const lowers = [min ?? [], spare].flat();
  const uppers = [capacity ?? [], spare].flat();
  const pairs: (readonly [Bound, Bound | undefined])[] = [
    ...lowers.flatMap((lower) => uppers.flatMap((upper) => (upper === lower ? [] : [[lower, upper] as const]))),
    // One end alone: the price falls as it rises.
    ...(min && !lanes.capacity ? [[min, undefined] as const] : []),
    ...(capacity && !lanes.min && !lanes.id && capacity.heading.keys[1] !== "capacity"
      ? [[capacity, undefined] as const]
      : []),
    ...spare
      .filter(
        (bound) =>
          isUpper(bound) || [words.LEAST, words.QUANTITY, words.BREAK].some((list) => list.isIn(bound.heading.phrase)),
      )
      .map((bound) => [bound, undefined] as const),
  ];
  for (const [lower, upper] of pairs) {
    const found = groups.flatMap((rows) => {
      const sorted = tiers(rows, lower, upper, price);
      return sorted ? [sorted] : [];
    });
    if (found.length === 0 || (!upper && found.length < groups.length)) continue;
    const bounds = upper ? [lower, upper] : [lower];
    // Laneflow's own names are taken at their word, unless the pattern is long.
    const isOwn = bounds.every(({ heading, isRead }) => isRead && ["min", "capacity"].includes(heading.keys[1]));
    const isLong = found.some(({ length }) => length > 2);
    if (isOwn && !isLong && found.length < groups.length) continue;
    const isSure = (upper !== undefined && (!isOwn || isLong)) || (lower === min && isLong);
    const settings = bounds.map(
      ({ heading, isRead }) => [heading.text, isRead ? (heading === min?.heading ? "min" : "capacity") : null] as const,
    );
    const lines = listed(
      found[0].map((row) => String(lanes.lineOf(row))),
      "and",
      4,
    );
    const effect =
      lower === min
        ? "each row would be a lane that is forced to carry its least quantity"
        : "each row would be a lane of its own, and the lowest price would be paid for any quantity";
    const text = `${listed(bounds.map(({ heading }) => quote(heading.text)))} on lines ${lines} ${upper ? "look" : "looks"} like price breaks on one lane, which Laneflow cannot plan: ${effect}. Keep one row for each lane, with the price that you expect to pay and without ${upper ? "these columns" : "this column"}; or if the rows are separate lanes, set ${setColumns("lanes", ...settings)}`;
    return {
      heading: lower.heading,
      others: bounds.map(({ heading }) => heading),
      severity: isSure ? "error" : "warning",
      line: lanes.lineOf(found[0][0]),
      text,
    };
  }
  return undefined;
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
  const hasBounds = layout.columns.has("min") || (layout.columns.get("capacity")?.keys[1] ?? "capacity") !== "capacity";
  if (!hasBounds && spare.length + telling.length === 0) return [];
  const groups = byCarrier(parallelRows(lanes, sites), lanes);
  const doubt = breakDoubt(groups, lanes, layout, spare);
  return doubt ? [doubt] : telling.flatMap((tally) => variantDoubt(groups, lanes, tally, cellsOf(tally)) ?? []);
}
