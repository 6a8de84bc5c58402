/**
 * The order of the search. Each step is bounded by counted work rather than by time, so that a search which the clock does
 * not end is the same on every machine. It ends as soon as the bound is near enough.
 *
 *     1. the flow at the rates, with every depot open: the least failure that could be hoped for, and first prices
 *     2. the ascent, for a bound and the depots that it wants; a first plan with those
 *     3. less failure, if the rules have cost some: by regions, then as a whole
 *     4. less cost: a small problem as a whole, briefly; other depots; regions; and the whole, for the time that is left
 */
import { Ascent } from "../bound/ascent.ts";
import { type Draft, draftOf, failsMore } from "../model/draft.ts";
import { firstDepots, moveDepots } from "./depot-moves.ts";
import { roundFlow } from "./first-plan.ts";
import { noPrices } from "./flows.ts";
import { Regions } from "./regions.ts";
import type { State } from "./state.ts";
import { leastCost, leastFailure } from "./whole.ts";

/** Up to this many arcs, HiGHS usually needs no help. It gets so many nodes to show that. */
const [SMALL, BRIEF_NODES] = [5000, 500];
/** An ascent takes at most so many steps, and looks at so many arcs in all. */
const [MOST_STEPS, MOST_LOOKS] = [2000, 400_000_000];
/** Before a deadline, so many times as long as the first flow took is kept for planning the choices exactly, and writing. */
const SETTLING = 8;

/** Leaves what it finds in `state`. With `aim` "failure", the cost is left as it comes. */
export async function search(state: State, aim: "cost" | "failure", startedAt = Date.now()): Promise<void> {
  const { problem, rates, options } = state;
  const relaxed = await state.flows.solve({ cost: rates.rate });
  if (!relaxed) {
    state.leastFailure = Number.POSITIVE_INFINITY;
    return;
  }
  state.stopAt = Math.min(
    state.stopAt,
    (options.deadline ?? Number.POSITIVE_INFINITY) - SETTLING * (Date.now() - startedAt),
  );
  const allOpen = draftOf(problem, relaxed.flow);
  state.leastFailure = relaxed.isProved ? allOpen.failure : 0;
  state.wasCut ||= !relaxed.isProved && options.deadline !== undefined;
  state.offer(allOpen, true);

  const arcCount = allOpen.flow.length;
  const hasDepots = problem.depots.mustOpen.includes(0);
  let ascent = new Ascent(problem, rates, allOpen.failure, relaxed.prices);
  const climb = (target: Draft): void => {
    ascent.climb(target.cost, Math.min(MOST_STEPS, MOST_LOOKS / arcCount), () => state.hasTime());
  };
  if (hasDepots) climb(allOpen);
  const start = hasDepots ? await firstDepots(state, ascent, allOpen) : allOpen;
  if (start) await roundFlow(state, start);
  const moveOn = async (): Promise<void> => {
    if (hasDepots && start && state.goesOn()) await roundFlow(state, await moveDepots(state, ascent, allOpen, start));
  };

  if (!state.failsLeast && arcCount > SMALL) {
    await moveOn();
    if (state.best) await new Regions(state, ascent).deliverMore();
  }
  // A plan that may leave demand unmet keeps half of the time for its cost.
  if (!state.failsLeast) await leastFailure(state, state.hasPlan ? (Date.now() + state.stopAt) / 2 : state.stopAt);
  if (!state.best || !state.hasPlan || aim === "failure") return;

  if (failsMore(problem, state.best.failure, allOpen.failure))
    ascent = new Ascent(
      problem,
      rates,
      state.best.failure,
      relaxed.prices.failure > 0 ? noPrices(problem) : relaxed.prices,
    );
  const bound = (): void => {
    state.raise(ascent.best.value);
    if (state.goesOn()) climb(state.best as Draft);
    state.ownBound = ascent.best.value;
    state.raise(ascent.best.value);
  };
  bound();
  if (arcCount <= SMALL && state.goesOn()) await leastCost(state, ascent, BRIEF_NODES);
  await moveOn();
  const { legs } = problem;
  const hasLegChoices =
    [legs.fixedCost, legs.truckCost, legs.minLoad].some((term) => term.some(Boolean)) ||
    problem.rules.hasOneSource.includes(1);
  if (hasLegChoices && state.goesOn()) await new Regions(state, ascent).costLess();
  if (hasDepots) bound();
  if (state.goesOn()) await leastCost(state, ascent);
}
