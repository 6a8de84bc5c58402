import type { DecimalColumn, TextColumn } from "../tables/columns.ts";
import type { Dialect } from "../tables/dialect.ts";
import type { Settings } from "./settings/settings.ts";

/** Where a table's rows came from, for messages. */
export interface Origin {
  /** The file's name as the user spelled it. */
  readonly file: string;
  /** The file's own line for a row. */
  lineOf(row: number): number;
}

/** Every id in the depots and demands files, once. A site is an index into these arrays. */
export interface Sites {
  readonly ids: readonly string[];
  /** Degrees, NaN where not given; absent when no file has the columns. */
  readonly lat?: Float64Array | undefined;
  readonly lon?: Float64Array | undefined;
}

/** At most one row a site. An optional column is absent when the file lacks it, and its cells may be empty. */
export interface Depots extends Origin {
  readonly site: Int32Array;
  readonly supply: DecimalColumn;
  readonly unitCost?: DecimalColumn | undefined;
  readonly throughput?: DecimalColumn | undefined;
  readonly handlingCost?: DecimalColumn | undefined;
}

/** At most one row a site. */
export interface Demands extends Origin {
  readonly site: Int32Array;
  readonly demand: DecimalColumn;
  readonly shortageCost?: DecimalColumn | undefined;
}

/** In input order. */
export interface Lanes extends Origin {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly cost: DecimalColumn;
  readonly min?: DecimalColumn | undefined;
  readonly capacity?: DecimalColumn | undefined;
  /** An empty id means that the lane goes by its position. */
  readonly id?: TextColumn | undefined;
  /** Columns that mean nothing to the model and go through to shipments.csv. */
  readonly carried: readonly { readonly name: string; readonly cells: TextColumn }[];
}

/**
 * A valid set of input files. Supplies, demands and throughputs are zero or more, no `min` is above its `capacity`, and
 * quantities are free of float noise.
 */
export interface PlanInput {
  readonly sites: Sites;
  readonly depots: Depots;
  readonly demands: Demands;
  readonly lanes: Lanes;
  readonly settings: Settings;
  /** What `dialect: "input"` writes. */
  readonly ownDialect: Dialect;
}
