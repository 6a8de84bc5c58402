/** Chooses the loading lists that fit on the page, and writes their rows. */
import type { Shipments } from "../../planning/plan.ts";
import { type Html, html } from "../page/html.ts";
import { type ListColumn, senderOf } from "./columns.ts";

/** No row is shorter than this many bytes, which bounds how many need to be looked at. */
const SHORTEST_ROW = 30;
/** What a list takes besides its rows, its header and its depot's name. */
const LIST_BYTES = 260;

/** What one site sends in one period. */
export interface List {
  readonly site: number;
  readonly period: number;
  /** The rows of `Shipments.rows.lanes` that are shown, and their cells. */
  readonly lanes: readonly number[];
  readonly cells: readonly Html[];
  /** The number and the volume of all its shipments. Only the last list can have more than are shown. */
  readonly of: number;
  readonly units: number;
}

/**
 * The earliest periods first, since they are loaded first, and in each the busiest senders. `headBytes` is what each
 * list of a site takes for its header.
 */
export function chooseLists(
  shipments: Shipments,
  columns: readonly ListColumn[],
  room: number,
  headBytes: (site: number) => number,
): List[] {
  const lists: List[] = [];
  let left = room;
  const candidates = gather(shipments, room / SHORTEST_ROW);
  for (const { site, period, lanes, units } of candidates) {
    left -= LIST_BYTES + headBytes(site);
    const cells: Html[] = [];
    for (const lane of lanes) {
      let row = html``;
      for (const { cell } of columns) row = html`${row}<td>${cell(lane)}`;
      left -= Buffer.byteLength(row.toString()) + "<tr>".length;
      if (left < 0) break;
      cells.push(row);
    }
    // Part of a list could be loaded in mistake for the whole, so it is shown only where there would be nothing else.
    if (left >= 0 || lists.length === 0)
      lists.push({ site, period, lanes: lanes.slice(0, cells.length), cells, of: lanes.length, units });
    if (left < 0) break;
  }
  return lists;
}

interface Candidate {
  readonly site: number;
  readonly period: number;
  readonly units: number;
  readonly lanes: number[];
}

/** Lists in the order wanted, until they have `mostRows` between them. */
function gather(shipments: Shipments, mostRows: number): Candidate[] {
  const { usedLanes, quantity, rows } = shipments;
  const { period: periodOf } = rows.lanes;
  const siteCount = rows.sites.ids.length;
  const candidates: Candidate[] = [];
  const tooLong: Candidate[] = [];
  let taken = 0;
  for (const [period, lanes] of earliestPeriods(usedLanes, periodOf, rows.periods?.labels.length ?? 1, mostRows)) {
    const [volume, count] = [new Float64Array(siteCount), new Int32Array(siteCount)];
    const senders: number[] = [];
    for (let i = 0; i < lanes.length; i++) {
      const site = senderOf(shipments, lanes[i]);
      if (count[site]++ === 0) senders.push(site);
      volume[site] += Math.abs(quantity.units[lanes[i]]);
    }
    const bySite = new Map<number, number[]>();
    for (const site of senders.sort((a, b) => volume[b] - volume[a] || a - b)) {
      const fits = count[site] <= mostRows / 2;
      if (fits ? taken >= mostRows : tooLong.length > 0) continue;
      const candidate: Candidate = { site, period, units: volume[site], lanes: [] };
      (fits ? candidates : tooLong).push(candidate);
      bySite.set(site, candidate.lanes);
      if (fits) taken += count[site];
    }
    for (let i = 0; i < lanes.length; i++) bySite.get(senderOf(shipments, lanes[i]))?.push(lanes[i]);
  }
  // What goes to one receiver stays together.
  const { to } = rows.lanes;
  const all = [...candidates, ...tooLong];
  for (const { lanes } of all) lanes.sort((a, b) => to[a] - to[b] || a - b);
  return all;
}

/** The lanes of each period, for as many periods as have `mostRows` between them. */
function earliestPeriods(
  usedLanes: Int32Array,
  periodOf: Int32Array | undefined,
  periodCount: number,
  mostRows: number,
): [number, ArrayLike<number>][] {
  if (!periodOf) return [[0, usedLanes]];
  const counts = new Int32Array(periodCount);
  for (let i = 0; i < usedLanes.length; i++) counts[periodOf[usedLanes[i]]]++;
  const lanes: number[][] = [];
  for (let rows = 0; lanes.length < periodCount && rows < mostRows; lanes.push([])) rows += counts[lanes.length];
  for (let i = 0; i < usedLanes.length; i++)
    if (periodOf[usedLanes[i]] < lanes.length) lanes[periodOf[usedLanes[i]]].push(usedLanes[i]);
  return [...lanes.entries()].filter(([, some]) => some.length > 0);
}
