/**
 * Finds the lane that each row of a shipments file stands for.
 *
 * A row names its lane by id or by position, and its ends must agree. Where it names none, or positions have moved since
 * the plan was made, the lane is found from its ends, and among parallel lanes from its carried columns, its rate and its
 * old position.
 */
import type { Lanes } from "../input/plan-input.ts";
import { laneId } from "../planning/names.ts";
import { looksLikePosition } from "../stored/pair-rows.ts";
import { PlanFileError } from "../stored/plan-file-error.ts";
import { carriedAsShipped, type ShipmentRows, type StoredPlan } from "../stored/stored-plan.ts";
import { clip, quote } from "../tables/messages/wording.ts";
import { compare, type Decimal, ZERO } from "../tables/numbers/decimal.ts";
import type { Breaches } from "./feasibility.ts";
import { type FindSite, NOT_FOUND, worn } from "./find-site.ts";

/** More than there can be sites, so that a pair of sites is one number. */
const ROUTE_BASE = 2 ** 26;

export interface FoundLanes {
  /** By row; NOT_FOUND, with a breach, for a row that ships on no lane of the input. */
  readonly laneOf: Int32Array;
  /** Sets of lanes with one id, route and rate, which no file can tell apart. Their rows all stand for the first. */
  readonly twins: Iterable<readonly number[]>;
  /** Whether any row's position no longer held. */
  readonly moved: boolean;
}

/** Whether a lane fits a row. */
type Test = (lane: number, row: number) => boolean;

/** `lanesChanged` is undefined when no summary says whether they did. */
export function findLanes(
  lanes: Lanes,
  { rows, file, lineOf }: StoredPlan,
  findSite: FindSite,
  lanesChanged: boolean | undefined,
  breaches: Breaches,
): FoundLanes {
  const routeOfLane = (lane: number): number => lanes.from[lane] * ROUTE_BASE + lanes.to[lane];
  const routes = new Float64Array(rows.length).map((_, row) => {
    const [from, to] = [findSite(rows.from(row)), findSite(rows.to(row))];
    return from === NOT_FOUND || to === NOT_FOUND ? NOT_FOUND : from * ROUTE_BASE + to;
  });

  const details = detailTests(lanes, rows);
  let moved = lanesChanged ?? false;
  if (!lanes.id) {
    const laneOf = new Int32Array(rows.length).map((_, row) => {
      const lane = Number(rows.lane(row)) - 1;
      const fits = routeOfLane(lane) === routes[row] && (!lanesChanged || details.every((test) => test(lane, row)));
      return fits ? lane : NOT_FOUND;
    });
    if (!laneOf.includes(NOT_FOUND)) return { laneOf, twins: [], moved: false };
    moved = lanesChanged !== false && laneOf.some((lane, row) => lane === NOT_FOUND && rows.lane(row) !== "");
  }

  const byRoute = new Map(Array.from(routes, (route) => [route, [] as number[]]));
  const byName = new Map<string, number[]>();
  for (let lane = 0; lane < lanes.from.length; lane++) {
    const parallel = byRoute.get(routeOfLane(lane));
    parallel?.push(lane);
    if (!parallel || (moved && !lanes.id?.at(lane))) continue;
    const key = `${routeOfLane(lane)} ${laneId(lanes, lane)}`;
    if (!byName.get(key)?.push(lane)) byName.set(key, [lane]);
  }

  const tests: Test[] = [...details, (lane, row) => hasRate(lanes, lane, rows.unitCost(row))];
  let followed = false;
  const nearest = follower();
  const twins = new Map<number, readonly number[]>();
  const find = (row: number): number => {
    const label = rows.lane(row);
    const parallel = byRoute.get(routes[row]) ?? [];
    const named =
      label === ""
        ? parallel
        : (byName.get(`${routes[row]} ${label}`) ??
          parallel.filter((lane) => worn(lanes.id?.at(lane) ?? "") === worn(label)));
    const byOldPosition = named.length === 0 && moved && looksLikePosition(label);
    const found = likeliest(byOldPosition ? parallel.filter((lane) => !lanes.id?.at(lane)) : named, row, tests);
    const ends = (): string => `from ${clip(rows.from(row))} to ${clip(rows.to(row))}`;

    if (found.length === 0) {
      const advice = parallel.length > 0 ? "; correct the lane cell, or empty it" : "";
      const text = `${lanes.file} has no lane ${label && `${quote(label)} `}${ends()}${advice}`;
      if (rows.quantity(row).units !== 0n) breaches.add(() => ({ file, line: lineOf(row), text }));
      return NOT_FOUND;
    }
    followed ||= byOldPosition;
    if (byOldPosition) return nearest(found, Number(label) - 1);
    if (found.length === 1) return found[0];
    if (label !== "" && found.every((lane) => hasRate(lanes, lane, lanes.cost.at(found[0])))) {
      twins.set(found[0], found);
      return found[0];
    }
    const text = `${found.length} lanes run ${ends()}; expected the lane column to say which`;
    throw new PlanFileError({ severity: "error", file, line: lineOf(row), text });
  };
  const laneOf = new Int32Array(rows.length).map((_, row) => find(row));
  return { laneOf, twins: [...twins.values()], moved: followed };
}

export function hasRate(lanes: Lanes, lane: number, rate: Decimal | undefined): boolean {
  return rate !== undefined && compare(rate, lanes.cost.at(lane) ?? ZERO) === 0;
}

/** One for each carried column that the plan still has. */
function detailTests(lanes: Lanes, rows: ShipmentRows): Test[] {
  return carriedAsShipped(lanes).flatMap(({ name, cells }): Test[] => {
    const shipped = rows.carried.find((column) => column.name === name)?.cells;
    return shipped ? [(lane, row) => cells.at(lane) === shipped.at(row)] : [];
  });
}

/** Applies each test in turn, wherever that leaves some lanes. */
function likeliest(candidates: readonly number[], row: number, tests: readonly Test[]): readonly number[] {
  return tests.reduce((left, test) => {
    const passing = left.length > 1 ? left.filter((lane) => test(lane, row)) : left;
    return passing.length > 0 ? passing : left;
  }, candidates);
}

/** Picks a lane by its old position, given that neighbouring rows have mostly moved by the same distance. */
function follower(): (candidates: readonly number[], position: number) => number {
  const claimed = new Set<number>();
  let drift = 0;
  return (candidates, position) => {
    const distance = (lane: number): number => Math.abs(lane - position - drift);
    const free = candidates.filter((lane) => !claimed.has(lane));
    const lane = (free.length > 0 ? free : candidates).reduce((a, b) => (distance(b) < distance(a) ? b : a));
    claimed.add(lane);
    drift = lane - position;
    return lane;
  };
}
