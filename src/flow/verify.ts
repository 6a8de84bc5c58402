/** Checks an answer against its problem, by the definitions alone. It shares no code with the search. */
import { cutAmount } from "./cut.ts";
import { ExactSum } from "./exact-sum.ts";
import type { Cut, FlowProblem, FlowResult, OptimalFlow } from "./problem.ts";
import { MAX_COST } from "./range.ts";

function checkOptimal(problem: FlowProblem, { flow, potential, cost: claimed }: OptimalFlow): string | undefined {
  const { form, supply, tail, head, cost, lower, upper } = problem;
  if (flow.length !== tail.length || potential.length !== supply.length) return "the answer is for another network";
  const wild = potential.findIndex((value) => !Number.isInteger(value) || Math.abs(value) > MAX_COST);
  if (wild >= 0) return `node ${wild}: potential ${potential[wild]} is not an integer in the exact range`;

  // out − in − supply, in two parts so that no number of arcs can make it round.
  const high = new Float64Array(supply.length);
  const low = new Float64Array(supply.length);
  const count = (node: number, amount: number): void => {
    const upperPart = Math.trunc(amount / 2 ** 26);
    high[node] += upperPart;
    low[node] += amount - upperPart * 2 ** 26;
  };
  const total = new ExactSum();
  for (let arc = 0; arc < tail.length; arc++) {
    const amount = flow[arc];
    const least = lower ? lower[arc] : 0;
    const most = upper ? upper[arc] : Infinity;
    if (!Number.isSafeInteger(amount)) return `arc ${arc}: flow ${amount} is not an integer in the exact range`;
    if (amount < least || amount > most) return `arc ${arc}: flow ${amount} is outside ${least} to ${most}`;
    const reduced = cost[arc] + (potential[tail[arc]] - potential[head[arc]]);
    if (reduced > 0 && amount > least) return `arc ${arc}: reduced cost ${reduced}, but flow above its lower bound`;
    if (reduced < 0 && amount < most) return `arc ${arc}: reduced cost ${reduced}, but flow below its upper bound`;
    if (amount === 0) continue;
    count(tail[arc], amount);
    count(head[arc], -amount);
    total.add(amount, cost[arc]);
  }
  const sign = { geq: 1, leq: -1, eq: 0 }[form];
  for (let node = 0; node < supply.length; node++) {
    count(node, -supply[node]);
    const slack = high[node] * 2 ** 26 + low[node];
    if (slack !== 0 && Math.sign(slack) !== sign) return `node ${node}: out − in is off its supply by ${slack}`;
    if (potential[node] * sign > 0) return `node ${node}: potential ${potential[node]} has the wrong sign for ${form}`;
    if (slack !== 0 && potential[node] !== 0) return `node ${node}: potential ${potential[node]}, but it has slack`;
  }
  return total.value === claimed ? undefined : `the flows cost ${total.value}, not ${claimed}`;
}

function checkCut(problem: FlowProblem, { nodes, kind, amount }: Cut): string | undefined {
  if (problem.form === (kind === "surplus" ? "leq" : "geq")) return `a ${kind} is allowed in ${problem.form}`;
  const actual = cutAmount(problem, nodes, kind);
  if (actual === undefined || actual <= 0n) return "the cut's constraints can be met";
  return actual === amount ? undefined : `the cut fails by ${actual}, not ${amount}`;
}

function checkCycle({ tail, head, cost, upper }: FlowProblem, cycle: Int32Array): string | undefined {
  const total = new ExactSum();
  for (const [i, arc] of cycle.entries()) {
    if (!(arc in tail) || head[arc] !== tail[cycle[(i + 1) % cycle.length]]) return `the cycle breaks at arc ${arc}`;
    if (upper && upper[arc] !== Infinity) return `arc ${arc} of the cycle has an upper bound`;
    total.add(cost[arc]);
  }
  return total.value < 0n ? undefined : `the cycle costs ${total.value}`;
}

/** The first condition that the answer breaks, in words; undefined when its certificate holds. */
export function verify(problem: FlowProblem, result: FlowResult): string | undefined {
  if (result.status === "optimal") return checkOptimal(problem, result);
  return result.status === "infeasible" ? checkCut(problem, result.cut) : checkCycle(problem, result.cycle);
}
