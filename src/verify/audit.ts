/** Judges a plan's files against a set of inputs. Nothing that the plan says of itself is taken on trust. */

import { Amounts } from "../exact/amounts.ts";
import { exactOptimum, largestGain } from "../exact/exact-optimum.ts";
import { indicesWhere } from "../exact/graph.ts";
import { greatest, least, minus, plus, times, type Whole, whole } from "../exact/whole.ts";
import type { Form, SolveOptions } from "../flow/index.ts";
import type { PlanInput } from "../input/plan-input.ts";
import { laneLabel } from "../planning/names.ts";
import { type PlanFiles, readStoredPlan, type StoredPlan } from "../stored/stored-plan.ts";
import type { StoredSummary } from "../stored/stored-summary.ts";
import type { Message } from "../tables/messages/message.ts";
import { counted, listed } from "../tables/messages/wording.ts";
import { compare, type Decimal, formatDecimal, unitsAt, ZERO } from "../tables/numbers/decimal.ts";
import { type Conditions, conditionsOf } from "./conditions.ts";
import { Breaches, checkFeasibility } from "./feasibility.ts";
import { type FoundLanes, findLanes, hasRate } from "./find-lanes.ts";
import { NOT_FOUND, siteFinder } from "./find-site.ts";
import { readStoredPrices } from "./stored-prices.ts";

export type Verdict =
  | { readonly status: "infeasible"; readonly first: Message; readonly count: number }
  | ({ readonly cost: Decimal; readonly unmetDemand: Decimal } & (
      | { readonly status: "optimal"; readonly proof: "own prices" | "new prices" }
      | { readonly status: "dearer"; readonly optimum: Decimal }
      | { readonly status: "unbounded" }
    ));

export interface Audit {
  readonly verdict: Verdict;
  /** The form against which the plan was judged. */
  readonly form: Form;
  /** What is worth knowing besides, such as which files have changed. */
  readonly messages: readonly Message[];
}

interface AuditRequest extends SolveOptions {
  readonly input: PlanInput;
  /** Of the input files, by name. */
  readonly digests: Readonly<Record<string, { readonly sha256: string }>>;
  readonly plan: PlanFiles;
  /** Wins over the form of the plan and that of the input. */
  readonly form?: PlanInput["settings"]["form"] | undefined;
}

/** Throws a `PlanFileError` when the plan cannot be read. */
export async function audit(request: AuditRequest): Promise<Audit> {
  const plan = await readStoredPlan(request.plan, request.input.settings.encoding);
  const { summary } = plan;
  const messages: Message[] = [];
  const warn = (text: string): void => void messages.push({ severity: "warning", text });

  const changed = summary ? changedInputs(summary, request.digests) : [];
  if (changed.length > 0)
    warn(`${listed(changed)} changed after the plan was made; it is judged against the new inputs`);
  if (summary && !plan.intact) warn(`${plan.file} is not as Laneflow wrote it`);
  // Under the same settings.json, the plan's form differs from the input's only if it was made with --form.
  const planForm = changed.some((name) => name.toLowerCase() === "settings.json") ? undefined : summary?.requestedForm;
  const form = request.form ?? planForm ?? request.input.settings.form;
  const input = { ...request.input, settings: { ...request.input.settings, form } };

  const conditions = conditionsOf(input, plan.quantityPlaces);
  const findSite = siteFinder(input.sites.ids);
  const breaches = new Breaches();
  const found = findLanes(input.lanes, plan, findSite, summary && changed.includes(input.lanes.file), breaches);
  if (found.moved) {
    warn(`positions in ${input.lanes.file} have moved, so lanes were matched by their ends, carried columns and rates`);
  }
  const flow = laneFlows(conditions, plan, found);
  checkFeasibility(conditions, flow, breaches);
  const result = (verdict: Verdict): Audit => ({ verdict, form: conditions.form, messages });
  if (breaches.first) return result({ status: "infeasible", first: breaches.first, count: breaches.count });

  const figures = { cost: totalCost(conditions, flow), unmetDemand: unmetDemand(conditions, flow) };
  const untouched = plan.intact && changed.length === 0 && form === planForm;
  messages.push(...staleRates(input, plan, found.laneOf));
  if (untouched && summary?.totalCost && compare(summary.totalCost, figures.cost) !== 0) {
    warn(`summary.json gives a total cost of ${formatDecimal(summary.totalCost)}, which is not that of the shipments`);
  }

  const stored = await readStoredPrices(request.plan.files, summary, conditions, findSite, warn);
  const price = stored ?? Amounts.filled(conditions.network.supply.length, conditions.costPlaces);
  if (largestGain(conditions, { flow, price }) === 0) {
    return result({ status: "optimal", proof: stored ? "own prices" : "new prices", ...figures });
  }

  const best = exactOptimum(conditions, { flow, price }, request);
  if ("cycle" in best) return result({ status: "unbounded", ...figures });
  checkFeasibility(conditions, best.flow, breaches);
  if (breaches.count > 0 || largestGain(conditions, best) !== 0) throw new Error("the new optimum failed verification");
  const optimum = totalCost(conditions, best.flow);
  if (compare(figures.cost, optimum) === 0) return result({ status: "optimal", proof: "new prices", ...figures });
  return result({ status: "dearer", optimum, ...figures });
}

function changedInputs({ inputs }: StoredSummary, digests: AuditRequest["digests"]): string[] {
  const now = new Map(Object.entries(digests).map(([name, { sha256 }]) => [name, sha256]));
  return [...new Set([...now.keys(), ...inputs.keys()])].filter((name) => now.get(name) !== inputs.get(name));
}

/** By arc, with only the lanes filled in. Rows for one lane add up. */
function laneFlows({ network }: Conditions, { rows }: StoredPlan, { laneOf, twins }: FoundLanes): Amounts {
  const flow = Amounts.filled(network.tail.length, network.supply.places);
  laneOf.forEach((lane, row) => {
    if (lane !== NOT_FOUND) flow.add(lane, whole(unitsAt(rows.quantity(row), flow.places)));
  });
  // Twins share their total in any way that their bounds allow, since it costs the same. The first takes what is left.
  for (const [first, ...others] of twins) {
    let spare = flow.get(first);
    for (const lane of [first, ...others]) spare = minus(spare, network.lower.get(lane));
    for (const lane of others) {
      const [lower, upper] = [network.lower.get(lane), network.upper.get(lane)];
      const quantity = least(plus(lower, greatest(spare, 0)), upper);
      spare = minus(spare, minus(quantity, lower));
      flow.add(lane, quantity);
      flow.add(first, minus(0, quantity));
    }
  }
  return flow;
}

function totalCost({ cost, costPlaces }: Conditions, flow: Amounts): Decimal {
  let total: Whole = 0;
  for (let arc = 0; arc < flow.length; arc++) {
    if (flow.units[arc] !== 0) total = plus(total, times(flow.get(arc), cost(arc)));
  }
  return { units: BigInt(total), places: flow.places + costPlaces };
}

function unmetDemand({ input, siteArcs }: Conditions, flow: Amounts): Decimal {
  let total: Whole = 0;
  siteArcs.forEach(({ kind }, i) => {
    if (kind === "unmet") total = plus(total, flow.get(input.lanes.from.length + i));
  });
  return flow.decimal(total);
}

/** The file's own costs take no part in the proof, but a reader of the file would go by them. */
function staleRates(input: PlanInput, { rows, file, lineOf }: StoredPlan, laneOf: Int32Array): Message[] {
  const rate = (row: number): Decimal => input.lanes.cost.at(laneOf[row]) ?? ZERO;
  const stale = indicesWhere(rows.length, (row) => {
    const written = rows.unitCost(row);
    return laneOf[row] !== NOT_FOUND && written !== undefined && !hasRate(input.lanes, laneOf[row], written);
  });
  if (stale.length === 0) return [];
  const [row] = stale;
  const fact = `lane ${laneLabel(input, laneOf[row])} costs ${formatDecimal(rate(row))} in ${input.lanes.file}`;
  const text = `unit_cost differs from the input in ${counted(stale.length, "row")}, and the input's is used: ${fact}`;
  return [{ severity: "warning", file, line: lineOf(row), text }];
}
