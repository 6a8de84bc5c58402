/** A whole run in memory, for programs that hold their tables as text. */

import type { Amounts } from "../exact/amounts.ts";
import type { SolveOptions } from "../flow/index.ts";
import { TABLES } from "../input/file-names.ts";
import type { PlanInput } from "../input/plan-input.ts";
import { checkSettings, type Settings } from "../input/settings/settings.ts";
import { OUTPUT_FILES } from "../output/file-names.ts";
import { laneId } from "../planning/names.ts";
import type { OptimalPlan, PriceKind } from "../planning/plan.ts";
import { memoryFile } from "../tables/bytes/source.ts";
import { type Decimal, formatDecimal, multiply } from "../tables/numbers/decimal.ts";
import type { OutputSink } from "./job.ts";
import { performJob } from "./run-job.ts";
import type { Summary } from "./summary.ts";

/** The content of depots.csv, demands.csv and lanes.csv. */
export type InputTables = Readonly<Record<"depots" | "demands" | "lanes", string | Uint8Array>>;

export interface PlanOptions extends SolveOptions {
  /** As in settings.json. */
  readonly settings?: Partial<Settings> | undefined;
}

/** A row of shipments.csv. Numbers are exact decimals in strings. */
export interface Shipment {
  readonly lane: string;
  readonly from: string;
  readonly to: string;
  readonly quantity: string;
  readonly unit_cost: string;
  readonly total_cost: string;
}

/** A row of shadow_prices.csv. Numbers are exact decimals in strings, and an empty cell is null. */
export interface ShadowPrice {
  readonly site: string;
  readonly kind: PriceKind;
  readonly quantity: string;
  readonly used: string;
  readonly slack: string;
  readonly shadow_price: string;
  readonly potential: string;
  readonly one_more: string | null;
  readonly more_holds_for: string | null;
  readonly one_less: string | null;
  readonly less_holds_for: string | null;
}

export interface PlanResult {
  readonly summary: Summary;
  /** Both are empty unless the status is `optimal`. */
  readonly shipments: Shipment[];
  readonly shadowPrices: ShadowPrice[];
  /** Every file that `laneflow plan` would write, by name. */
  readonly files: Record<string, Uint8Array>;
}

/** Plans three CSV tables. Every outcome, bad input included, is a status in the summary; bad settings throw. */
export async function plan(tables: InputTables, options: PlanOptions = {}): Promise<PlanResult> {
  const { settings, messages } = checkSettings(options.settings ?? {});
  if (messages.length > 0) throw new TypeError(messages[0].text);
  const written = new Map<string, Uint8Array>();
  const sink: OutputSink = {
    async write(name, chunks) {
      written.set(name, Buffer.concat(Array.from(chunks)));
    },
  };
  const files = TABLES.flatMap((table) =>
    tables[table] === undefined ? [] : [memoryFile(`${table}.csv`, tables[table])],
  );
  const { summary, input, outcome } = await performJob({ ...options, settings, files, sink });
  const optimal = input && outcome?.status === "optimal";
  return {
    summary,
    shipments: optimal ? shipmentRows(input, outcome) : [],
    shadowPrices: optimal ? priceRows(input, outcome) : [],
    files: Object.fromEntries([...written].filter(([name]) => name === OUTPUT_FILES.summary || summary.outputs[name])),
  };
}

function text(amounts: Amounts, row: number): string {
  return formatDecimal(amounts.at(row) as Decimal);
}

function textOrNull(amounts: Amounts, row: number): string | null {
  return Number.isFinite(amounts.units[row]) ? text(amounts, row) : null;
}

function shipmentRows({ lanes, sites }: PlanInput, { shipments }: OptimalPlan): Shipment[] {
  const { usedLanes, quantity, unitCost } = shipments;
  return Array.from(usedLanes, (lane) => ({
    lane: laneId(lanes, lane),
    from: sites.ids[lanes.from[lane]],
    to: sites.ids[lanes.to[lane]],
    quantity: text(quantity, lane),
    unit_cost: text(unitCost, lane),
    total_cost: formatDecimal(multiply(quantity.at(lane) as Decimal, unitCost.at(lane) as Decimal)),
  }));
}

function priceRows({ sites }: PlanInput, { prices }: OptimalPlan): ShadowPrice[] {
  return [prices.supply, prices.demand, prices.throughput].flatMap((table) =>
    Array.from(table.site, (site, row) => ({
      site: sites.ids[site],
      kind: table.kind,
      quantity: text(table.quantity, row),
      used: text(table.used, row),
      slack: text(table.slack, row),
      shadow_price: text(table.shadowPrice, row),
      potential: text(table.potential, row),
      one_more: textOrNull(table.oneMore, row),
      more_holds_for: textOrNull(table.moreHoldsFor, row),
      one_less: textOrNull(table.oneLess, row),
      less_holds_for: textOrNull(table.lessHoldsFor, row),
    })),
  );
}
