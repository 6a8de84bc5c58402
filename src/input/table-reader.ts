import type { MarkEvidence } from "../tables/numbers/decimal-mark.ts";
import type { RowReader } from "../tables/rows/row-shape.ts";
import type { Layout } from "./headers/layout.ts";
import type { Lanes } from "./plan-input.ts";

/** The reader of one of the three tables. */
export interface TableReader extends RowReader {
  /** Absent for a cost matrix. */
  readonly layout: Layout | undefined;
  readonly evidence: MarkEvidence;
  /** Sites or lanes so far. */
  readonly count: number;
  /** The memory taken by text that is kept. */
  readonly textBytes: number;
  /** Whether a column of products or periods that is not in scope has an empty cell. */
  readonly hasEmptyKeys?: boolean;
  /** Called once, when the file's decimal mark is known. */
  settle(mark: string): void;
}

export interface LaneReader extends TableReader {
  /** Called after the last row. The numbers are valid after `settle`. */
  finish(): Lanes;
}

/** The cells of a row that the plan depends on. */
export function usedCells({ layout, numberCells }: TableReader): number[] {
  if (layout === undefined) return [0, ...numberCells];
  const columns = [...layout.columns.values()].filter(({ field }) => field.name !== "lat" && field.name !== "lon");
  return [...columns, ...layout.dimensions].map(({ cell }) => cell);
}
