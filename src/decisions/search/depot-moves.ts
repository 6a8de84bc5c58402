/** Which depots to open, by the flow solver: first those that the relaxation wants most, then closing, opening and swapping. */
import { indicesWhere, NONE } from "../../exact/graph.ts";
import type { Ascent } from "../bound/ascent.ts";
import { countOf, type Draft, failsMore, isBetter } from "../model/draft.ts";
import type { Problem } from "../model/problem.ts";
import { closedArcs, draftAt } from "./first-plan.ts";
import type { State } from "./state.ts";

/** In arcs solved. */
const MOST_WORK = 30_000_000;
/** When a depot opens, so many of those that lose most to it are tried for closing. */
const RIVALS = 3;

function draftWith(state: State, isOpen: Uint8Array): Promise<Draft | undefined> {
  return draftAt(state, { cost: state.rates.rate, isClosed: closedArcs(state.problem, isOpen) });
}

/** By depot: all the flow on its arcs. */
function traffic({ arcs, depots }: Problem, { flow }: Draft): Float64Array {
  const total = new Float64Array(depots.mustOpen.length);
  for (let arc = 0; arc < flow.length; arc++)
    if (flow[arc] > 0 && arcs.depot[arc] !== NONE) total[arcs.depot[arc]] += flow[arc];
  return total;
}

/** The depots that may close, the most wanted first. `allOpen` is the flow with all of them. */
function ranked({ problem }: State, { share, best }: Ascent, allOpen: Draft): Int32Array {
  const busy = traffic(problem, allOpen);
  const wanted = share.map((own) => Math.round(100 * own));
  return indicesWhere(share.length, (depot) => !problem.depots.mustOpen[depot]).sort(
    (a, b) => wanted[b] - wanted[a] || (wanted.some(Boolean) ? best.net[a] - best.net[b] : busy[b] - busy[a]),
  );
}

/** As many as the relaxation opens on average, and more while demand is lost. */
export async function firstDepots(state: State, ascent: Ascent, allOpen: Draft): Promise<Draft | undefined> {
  const { problem } = state;
  const order = ranked(state, ascent, allOpen);
  const most = problem.rules.mostOpen - countOf(problem.depots.mustOpen);
  let count = Math.min(most, Math.round(order.reduce((sum, depot) => sum + ascent.share[depot], 0)));
  for (let step = 1; count >= 0; step *= 2) {
    const isOpen = problem.depots.mustOpen.slice();
    for (const depot of order.subarray(0, count)) isOpen[depot] = 1;
    const draft = await draftWith(state, isOpen);
    if (count === most || (draft && !failsMore(problem, draft.failure, allOpen.failure))) return draft;
    count = state.hasTime() ? Math.min(most, count + step) : most;
  }
  return undefined;
}

/** The best that single moves from `start` lead to. It is a flow at the rates, as `start` is. */
export async function moveDepots(state: State, ascent: Ascent, allOpen: Draft, start: Draft): Promise<Draft> {
  const { problem, flows } = state;
  const order = ranked(state, ascent, allOpen);
  const lastWork = flows.work + MOST_WORK;
  const tried = new Set<string>();
  let best = start;
  const attempt = async (from: Draft, depot: number): Promise<Draft | undefined> => {
    const isOpen = from.isOpen.map((own, other) => (other === depot ? 1 - own : own));
    const key = isOpen.join("");
    if (tried.has(key)) return undefined;
    tried.add(key);
    const draft = await draftWith(state, isOpen);
    if (draft && countOf(draft.isOpen) <= problem.rules.mostOpen && isBetter(problem, draft, best)) best = draft;
    state.offer(draft, true);
    return draft;
  };
  const goesOn = (): boolean => flows.work < lastWork && state.goesOn();
  const isHopeless = (depot: number): boolean =>
    state.failsLeast && ascent.boundIfOpen(depot) > (state.best as Draft).cost;

  for (let before: Draft | undefined; before !== best && goesOn(); ) {
    before = best;
    for (const depot of order.toReversed()) if (best.isOpen[depot] && goesOn()) await attempt(best, depot);
    for (const depot of order) {
      if (best.isOpen[depot] || isHopeless(depot) || !goesOn()) continue;
      const from = best;
      const wider = await attempt(from, depot);
      if (!wider?.isOpen[depot]) continue;
      const [had, has] = [traffic(problem, from), traffic(problem, wider)];
      const rivals = order.filter((other) => from.isOpen[other] && wider.isOpen[other]);
      rivals.sort((a, b) => has[a] / had[a] - has[b] / had[b]);
      for (const rival of rivals.subarray(0, RIVALS)) if (goesOn()) await attempt(wider, rival);
    }
  }
  return best;
}
