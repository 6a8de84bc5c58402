/**
 * Solves an equality problem whose potentials are roughly known, as they are after a small change to one that is solved.
 *
 * A leaf is a node that only takes flow in. Under the known potentials most leaves have one arc that is clearly their
 * best and can serve them whole. Those are settled: their demand moves to that arc's tail, and the rest of the network,
 * which is small, is solved alone. If no arc into a settled leaf then has a negative reduced cost, the whole is optimal.
 * Otherwise those leaves are set free, with the others that are now nearly as doubtful, and it is solved again.
 */
import { ExactSum, type FlowProblem, type FlowResult, type OptimalFlow } from "../flow/index.ts";
import { NONE } from "./graph.ts";

type Problem = Omit<FlowProblem, "form">;

/** The share of the leaves that is free at first, and the share of the arcs past which a fresh solve is as quick. */
const FREE_SHARE = 0.04;
const MOST_ARC_SHARE = 0.4;
const MOST_ROUNDS = 6;
const SAMPLES = 1024;

/** By node: its cheapest arc in, what a unit costs by it, and how much more by the next. */
class Choices {
  readonly best: Int32Array;
  readonly value: Float64Array;
  readonly lead: Float64Array;

  constructor({ tail, head, cost }: Problem, potential: Float64Array) {
    const best = new Int32Array(potential.length).fill(NONE);
    const value = new Float64Array(potential.length).fill(Number.POSITIVE_INFINITY);
    const second = value.slice();
    for (let arc = 0; arc < tail.length; arc++) {
      const node = head[arc];
      const offer = potential[tail[arc]] + cost[arc];
      if (offer >= second[node]) continue;
      second[node] = Math.max(offer, value[node]);
      if (offer >= value[node]) continue;
      value[node] = offer;
      best[node] = arc;
    }
    for (let node = 0; node < second.length; node++) second[node] -= value[node];
    this.best = best;
    this.value = value;
    this.lead = second;
  }

  /** The lead that about `share` of the settled leaves are within. */
  threshold(settled: Int32Array, share: number): number {
    const step = Math.ceil(settled.length / SAMPLES);
    const leads = this.lead.filter((_, node) => node % step === 0 && settled[node] !== NONE).sort();
    return leads[Math.floor(share * leads.length)] ?? 0;
  }
}

/** Undefined when it does not pay, or the rest alone has no optimum. `guess` is by node. The caller verifies the answer. */
export function solveFromNear(
  problem: Problem,
  guess: Float64Array,
  solve: (part: Problem) => FlowResult,
): OptimalFlow | undefined {
  let choices = new Choices(problem, guess);
  const settled = settleLeaves(problem, choices);
  let share = FREE_SHARE;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const threshold = choices.threshold(settled, share);
    for (let node = 0; node < settled.length; node++) if (choices.lead[node] < threshold) settled[node] = NONE;
    const rest = restOf(problem, settled);
    if (!rest) return undefined;
    const result = solve(rest.problem);
    if (result.status === "unbounded") return undefined;
    if (result.status === "infeasible") {
      share *= 3;
      continue;
    }
    const potential = new Float64Array(settled.length);
    for (let node = 0; node < settled.length; node++)
      if (settled[node] === NONE) potential[node] = result.potential[rest.numbers[node]];
    choices = new Choices(problem, potential);
    if (!keepSettled(problem, settled, choices, potential)) {
      share = FREE_SHARE / 2;
      continue;
    }
    const flow = new Float64Array(problem.tail.length);
    for (let at = 0; at < rest.arcs.length; at++) flow[rest.arcs[at]] = result.flow[at];
    const settledCost = new ExactSum();
    for (let node = 0; node < settled.length; node++) {
      const arc = settled[node];
      if (arc === NONE) continue;
      flow[arc] = 0 - problem.supply[node];
      settledCost.add(flow[arc], problem.cost[arc]);
    }
    return { status: "optimal", flow, potential, cost: result.cost + settledCost.value };
  }
  return undefined;
}

/** By node: the arc that serves it whole, or NONE if it is no leaf or has no such arc. */
function settleLeaves({ supply, tail, head, lower, upper }: Problem, { best }: Choices): Int32Array {
  const settled = best.map((arc, node) =>
    supply[node] <= 0 && (upper?.[arc] ?? Number.POSITIVE_INFINITY) >= -supply[node] ? arc : NONE,
  );
  for (let arc = 0; arc < tail.length; arc++) settled[tail[arc]] = NONE;
  for (let arc = 0; lower && arc < tail.length; arc++) if (lower[arc] !== 0) settled[head[arc]] = NONE;
  return settled;
}

/** Gives the settled leaves their potentials, and frees those that have a better arc. Returns whether none had. */
function keepSettled(
  { tail, cost }: Problem,
  settled: Int32Array,
  { value }: Choices,
  potential: Float64Array,
): boolean {
  let holds = true;
  for (let node = 0; node < settled.length; node++) {
    const arc = settled[node];
    if (arc === NONE) continue;
    potential[node] = potential[tail[arc]] + cost[arc];
    if (value[node] >= potential[node]) continue;
    settled[node] = NONE;
    holds = false;
  }
  return holds;
}

/** The problem without the settled leaves, its arcs in the whole, and by node of the whole its number in it. */
function restOf(
  whole: Problem,
  settled: Int32Array,
): { problem: Problem; arcs: Int32Array; numbers: Int32Array } | undefined {
  const { tail, head } = whole;
  const found = new Int32Array(Math.ceil(MOST_ARC_SHARE * tail.length));
  let count = 0;
  for (let arc = 0; arc < head.length; arc++) {
    if (settled[head[arc]] !== NONE) continue;
    if (count === found.length) return undefined;
    found[count++] = arc;
  }
  let nodeCount = 0;
  const numbers = settled.map((arc) => (arc === NONE ? nodeCount++ : NONE));
  const supply = new Float64Array(nodeCount);
  for (let node = 0; node < settled.length; node++)
    supply[numbers[settled[node] === NONE ? node : tail[settled[node]]]] += whole.supply[node];
  const arcs = found.subarray(0, count);
  const figures = (values: Float64Array): Float64Array => {
    const picked = new Float64Array(count);
    for (let at = 0; at < count; at++) picked[at] = values[arcs[at]];
    return picked;
  };
  const problem = {
    supply,
    tail: arcs.map((arc) => numbers[tail[arc]]),
    head: arcs.map((arc) => numbers[head[arc]]),
    cost: figures(whole.cost),
    lower: whole.lower && figures(whole.lower),
    upper: whole.upper && figures(whole.upper),
  };
  return { problem, arcs, numbers };
}
