/** Plans one scenario after another, with what they can take from the base and from each other. */
import type { Move } from "../compare/comparison.ts";
import { findPlan } from "../decisions/find-plan.ts";
import { ArrayPool } from "../exact/arrays.ts";
import type { KnownRows } from "../output/known-rows.ts";
import { PlanTables } from "../output/plan-tables.ts";
import type { Outcome, Shipments } from "../planning/plan.ts";
import { BaseShipments, changesFromBase, largestMoves } from "../scenarios/compare-with-base.ts";
import type { Scenario } from "../scenarios/scenario.ts";
import type { ScenarioInputs } from "../scenarios/scenario-inputs.ts";
import type { EncodedCells } from "../tables/csv-writer.ts";
import type { Job } from "./job.ts";
import type { RunFiles } from "./run-files.ts";
import { summarizeOutcome, summarizeRefusal, type Verdict } from "./summary/summarize.ts";
import { writeTables } from "./write-tables.ts";

export interface Found {
  readonly verdict: Verdict;
  /** Void once the next scenario is begun, which takes its arrays. */
  readonly outcome?: Outcome;
  readonly moves?: readonly Move[] | undefined;
}

export class ScenarioPlanner {
  private readonly job: Job;
  private readonly inputs: ScenarioInputs;
  private readonly base: Outcome;
  private readonly arrays = new ArrayPool();
  private readonly tables: PlanTables;
  private shipped: { readonly shipments: BaseShipments; readonly rows: EncodedCells } | undefined;

  constructor(job: Job, inputs: ScenarioInputs, base: Outcome) {
    this.job = { ...job, onProgress: undefined };
    this.inputs = inputs;
    this.base = base;
    this.tables = new PlanTables(inputs.baseInput, {});
  }

  /** Writes its tables, but not its summary. */
  async plan(scenario: Scenario, files: RunFiles): Promise<Found> {
    const { job, base, arrays } = this;
    const { deadline, memory, engine } = job;
    arrays.reclaim();
    const { input, messages, outOfMemory, repriced } = await this.inputs.read(scenario, { deadline, memory }, arrays);
    if (!input) return { verdict: summarizeRefusal(outOfMemory ? "failed" : "invalid", messages) };
    const withPrices = input.settings.lane_prices === "all";
    const start = this.inputs.isLarge ? base.start : undefined;
    const outcome = await findPlan(input, { deadline, engine, memory, arrays, start, unpriced: !withPrices });

    const havePlans = base.status === "optimal" && outcome.status === "optimal";
    const known = havePlans && repriced ? this.inCommon(base.shipments, outcome.shipments, repriced) : undefined;
    const changes = havePlans ? changesFromBase(base, outcome, known?.same) : undefined;
    await writeTables(job, files, { input, outcome, changes, withPrices, like: this.tables, known });
    return { verdict: summarizeOutcome(input, outcome, messages), outcome, moves: changes && largestMoves(changes) };
  }

  private inCommon(base: Shipments, own: Shipments, repriced: Int32Array): KnownRows {
    this.shipped ??= { shipments: new BaseShipments(base), rows: this.tables.shipmentRows(base) };
    return { rows: this.shipped.rows, same: this.shipped.shipments.sameAs(own, repriced) };
  }
}
