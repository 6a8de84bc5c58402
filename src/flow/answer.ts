/** Turns what the kernel has left in its memory into the caller's terms. */
import { cutAmount } from "./cut.ts";
import { ExactRangeError } from "./errors.ts";
import { ExactSum } from "./exact-sum.ts";
import { cancelIdleLoops } from "./idle-loops.ts";
import { doubles, ints, type Kernel } from "./kernel.ts";
import type { Network } from "./load.ts";
import type { Cut, Infeasible, OptimalFlow } from "./problem.ts";
import { MAX_COST, MAX_QUANTITY } from "./range.ts";

function readPotentials(kernel: Kernel, { form, supply }: Network): Float64Array {
  const potential = doubles(kernel, kernel.nodeValues, supply.length).slice();
  for (let node = 0; node < potential.length; node++) {
    if (form === "geq") potential[node] = 0 - potential[node];
    if (Math.abs(potential[node]) > MAX_COST) {
      throw new ExactRangeError("costs", `the potential of node ${node} would be ${potential[node]}, over 2^51`);
    }
  }
  return potential;
}

function flowTooLarge(arc: number, flow: Float64Array): ExactRangeError {
  return new ExactRangeError("quantities", `the flow on arc ${arc} would be ${flow[arc]}, over 2^52`);
}

export function readOptimum(kernel: Kernel, network: Network): OptimalFlow {
  const { tail, cost, lower } = network;
  const arcs = ints(kernel, kernel.usedArcs, kernel.usedCount.value);
  const amounts = doubles(kernel, kernel.usedAmounts, arcs.length);
  const flow = new Float64Array(tail.length);
  const total = new ExactSum();
  for (let arc = 0; lower && arc < flow.length; arc++) {
    if (lower[arc] === 0) continue;
    flow[arc] = lower[arc];
    if (cost) total.add(lower[arc], cost[arc]);
  }
  for (let i = 0; i < arcs.length; i++) {
    const arc = arcs[i];
    flow[arc] += amounts[i];
    if (Math.max(flow[arc], amounts[i]) > Number.MAX_SAFE_INTEGER) throw flowTooLarge(arc, flow);
    if (cost) total.add(amounts[i], cost[arc]);
  }
  const potential = readPotentials(kernel, network);
  cancelIdleLoops(network, arcs, flow, potential);
  const tooLarge = arcs.find((arc) => flow[arc] > MAX_QUANTITY);
  if (tooLarge !== undefined) throw flowTooLarge(tooLarge, flow);
  return { status: "optimal", flow, potential, cost: total.value };
}

/** `kind` is as the kernel sees it, before any mirroring is undone. Undefined when the nodes prove nothing. */
function cutOf(network: Network, nodes: Int32Array, kind: Cut["kind"]): Infeasible | undefined {
  const actual = network.form === "geq" ? "surplus" : kind;
  const amount = cutAmount(network, nodes, actual);
  return amount && amount > 0n ? { status: "infeasible", cut: { nodes, kind: actual, amount } } : undefined;
}

/** All nodes, for totals that do not fit the form. */
export function wholeCut(network: Network, kind: Cut["kind"]): Infeasible | undefined {
  return cutOf(network, Int32Array.from(network.supply.keys()), kind);
}

/** The nodes that an engine has marked as out of the flow's reach. */
export function markedCut(kernel: Kernel, network: Network): Infeasible | undefined {
  const marks = doubles(kernel, kernel.nodeValues, network.supply.length);
  return cutOf(
    network,
    Int32Array.from(marks.keys()).filter((node) => marks[node] === 1),
    "deficit",
  );
}
