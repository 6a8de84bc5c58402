/** Finds the lane that each row of a shipments file stands for. */
import type { PlanInput } from "../input/plan-input.ts";
import { compare, ZERO } from "../tables/decimal.ts";
import { clip, quote } from "../tables/wording.ts";
import type { Breaches } from "./feasibility.ts";
import { looksLikePosition } from "./pair-rows.ts";
import { PlanFileError } from "./plan-file-error.ts";
import type { StoredPlan } from "./stored-plan.ts";

export const NOT_FOUND = -1;

/** Finds a site by its id, or by what is left of the id after a spreadsheet has saved it, where that is unique. */
export function siteFinder(ids: readonly string[]): (name: string) => number {
  const exact = new Map(ids.map((id, site) => [id, site]));
  let loose: Map<string, number> | undefined;
  return (name) => {
    const site = exact.get(name);
    if (site !== undefined) return site;
    if (!loose) {
      loose = new Map();
      for (const [site, key] of ids.map(worn).entries()) loose.set(key, loose.has(key) ? NOT_FOUND : site);
    }
    return loose.get(worn(name)) ?? NOT_FOUND;
  };
}

/** Without letter case, accents and leading zeros. */
function worn(id: string): string {
  return id
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/^0+(?=\d+$)/, "")
    .toLowerCase();
}

/**
 * By row; NOT_FOUND, with a breach, for a row that ships on no lane of the input. A row names its lane by id or by
 * position, and its ends must agree. Where it names none, or positions have moved since (`reordered`, if that is known),
 * the lane is found from its ends, and among parallel lanes from its carried columns, its rate and its old position.
 */
export function findLanes(
  { lanes }: PlanInput,
  { rows, file, lineOf }: StoredPlan,
  findSite: (name: string) => number,
  reordered: boolean | undefined,
  breaches: Breaches,
): Int32Array {
  const from = new Int32Array(rows.length).map((_, row) => findSite(rows.from(row)));
  const to = new Int32Array(rows.length).map((_, row) => findSite(rows.to(row)));
  const idOf = (lane: number): string => lanes.id?.at(lane) ?? "";

  const atPosition = new Int32Array(rows.length).map((_, row) => {
    const lane = looksLikePosition(rows.lane(row)) ? Number(rows.lane(row)) - 1 : NOT_FOUND;
    return lanes.from[lane] === from[row] && lanes.to[lane] === to[row] && idOf(lane) === "" ? lane : NOT_FOUND;
  });
  const moved = reordered ?? (!lanes.id && atPosition.some((lane, row) => lane === NOT_FOUND && rows.lane(row) !== ""));
  const found = moved ? new Int32Array(rows.length).fill(NOT_FOUND) : atPosition;
  if (!found.includes(NOT_FOUND)) return found;

  const routeOf = (origin: number, destination: number): number => origin * 2 ** 26 + destination;
  const routes = new Map<number, number[]>();
  found.forEach((lane, row) => {
    if (lane === NOT_FOUND && from[row] !== NOT_FOUND && to[row] !== NOT_FOUND)
      routes.set(routeOf(from[row], to[row]), []);
  });
  for (let lane = 0; lane < lanes.from.length; lane++)
    routes.get(routeOf(lanes.from[lane], lanes.to[lane]))?.push(lane);

  const columns = lanes.carried.flatMap(({ name, cells }) => {
    const shipped = rows.carried.find((column) => column.name === name)?.cells;
    return shipped ? [(lane: number, row: number): boolean => cells.at(lane) === shipped.at(row)] : [];
  });
  const sameRate = (lane: number, row: number): boolean => {
    const rate = rows.unitCost(row);
    return rate !== undefined && compare(rate, lanes.cost.at(lane) ?? ZERO) === 0;
  };
  const claimed = new Set<number>();
  let drift = 0;

  const find = (row: number): number => {
    const label = rows.lane(row);
    const parallel = (to[row] !== NOT_FOUND && routes.get(routeOf(from[row], to[row]))) || [];
    let candidates = parallel;
    const prefer = (test: (lane: number, row: number) => boolean): void => {
      const passing = candidates.length > 1 ? candidates.filter((lane) => test(lane, row)) : [];
      if (passing.length > 0) candidates = passing;
    };
    if (label !== "") {
      candidates = parallel.filter((lane) => idOf(lane) === label);
      if (candidates.length === 0) candidates = parallel.filter((lane) => worn(idOf(lane)) === worn(label));
    }
    const byOldPosition = candidates.length === 0 && moved && looksLikePosition(label);
    if (byOldPosition) candidates = parallel.filter((lane) => idOf(lane) === "");
    for (const test of [...columns, sameRate]) prefer(test);

    const ends = (): string => `from ${clip(rows.from(row))} to ${clip(rows.to(row))}`;
    if (candidates.length === 0) {
      const advice = parallel.length > 0 ? "; correct the lane cell, or empty it" : "";
      const text = `${lanes.file} has no lane ${label && `${quote(label)} `}${ends()}${advice}`;
      if (rows.quantity(row).units !== 0n) breaches.add(() => ({ file, line: lineOf(row), text }));
      return NOT_FOUND;
    }
    if (!byOldPosition) {
      if (candidates.length === 1) return candidates[0];
      const text = `${candidates.length} lanes run ${ends()}; expected the lane column to say which`;
      throw new PlanFileError({ severity: "error", file, line: lineOf(row), text });
    }
    // Neighbouring rows have mostly moved by the same distance.
    const position = Number(label) - 1;
    const distance = (lane: number): number => Math.abs(lane - position - drift);
    prefer((lane) => !claimed.has(lane));
    const lane = candidates.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    claimed.add(lane);
    drift = lane - position;
    return lane;
  };
  return found.map((lane, row) => (lane === NOT_FOUND ? find(row) : lane));
}
