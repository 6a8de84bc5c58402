/** A whole run in memory, for programs that hold their tables as text. */

import type { SolveOptions } from "../flow/index.ts";
import { OPTIONAL_TABLES, TABLES } from "../input/file-names.ts";
import { checkSettings, type Settings } from "../input/settings/settings.ts";
import { OUTPUT_FILES } from "../output/file-names.ts";
import { memoryFile } from "../tables/bytes/source.ts";
import type { OutputSink } from "./job.ts";
import { priceRows, type ShadowPrice, type Shipment, type Stock, shipmentRows, stockRows } from "./result-rows.ts";
import { performJob } from "./run-job.ts";
import type { Summary } from "./summary.ts";

/** The content of depots.csv, demands.csv and lanes.csv, and of the tables that a folder may lack. */
export type InputTables = Readonly<
  Record<"depots" | "demands" | "lanes", string | Uint8Array> &
    Partial<Record<"products" | "scenarios", string | Uint8Array>>
>;

export interface PlanOptions extends SolveOptions {
  /** As in settings.json. */
  readonly settings?: Partial<Settings> | undefined;
}

export interface PlanResult {
  readonly summary: Summary;
  /** These are empty unless there is a plan, and `stock` also without products or periods. */
  readonly shipments: Shipment[];
  readonly stock: Stock[];
  readonly shadowPrices: ShadowPrice[];
  /** Every file that `laneflow plan` would write, by name. */
  readonly files: Record<string, Uint8Array>;
}

/** Plans CSV tables. Every outcome, bad input included, is a status in the summary; bad settings throw. */
export async function plan(tables: InputTables, options: PlanOptions = {}): Promise<PlanResult> {
  const { settings, messages } = checkSettings(options.settings ?? {});
  if (messages.length > 0) throw new TypeError(messages[0].text);
  const written = new Map<string, Uint8Array>();
  const sink: OutputSink = {
    async write(name, chunks) {
      written.set(name, Buffer.concat(Array.from(chunks)));
    },
  };
  const files = [...TABLES, ...OPTIONAL_TABLES].flatMap((table) =>
    tables[table] === undefined ? [] : [memoryFile(`${table}.csv`, tables[table])],
  );
  const { summary, input, outcome } = await performJob({ ...options, settings, files, sink });
  const optimal = input && outcome?.status === "optimal";
  return {
    summary,
    shipments: optimal ? shipmentRows(outcome) : [],
    stock: optimal ? stockRows(outcome) : [],
    shadowPrices: optimal ? priceRows(input, outcome) : [],
    files: Object.fromEntries([...written].filter(([name]) => name === OUTPUT_FILES.summary || summary.outputs[name])),
  };
}
