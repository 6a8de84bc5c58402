import type { Dialect } from "../tables/dialect.ts";
import type { Scan } from "../tables/rows/scan-table.ts";
import type { TableName } from "./file-names.ts";
import type { TableReader } from "./table-reader.ts";

interface ColumnDescription {
  /** Empty for a blank header, which is listed only when its column is read. */
  readonly header: string;
  /** What the column became. Undefined when it is not used; in lanes.csv it is then carried through. */
  readonly field: string | undefined;
  /** Why, when neither the header's name nor a setting said so: `its cells are the depots' ids`. */
  readonly inferred: string | undefined;
}

/** Rows that were read and then not planned with. */
export interface LeftOut {
  readonly rows: number;
  /** `Status is "Closed"` */
  readonly reason: string;
}

/** How a file was read, for a person to check. */
export interface FileDescription {
  readonly table: TableName;
  readonly file: string;
  readonly encoding: string;
  readonly compressed: boolean;
  readonly separator: Dialect["separator"];
  /** Absent when no number needed one. */
  readonly decimal: Dialect["decimal"] | undefined;
  readonly headerLine: number;
  /** Rows of sites, or lanes, with those that are left out. */
  readonly count: number;
  /** In the file's order. Absent for a cost matrix. */
  readonly columns: readonly ColumnDescription[] | undefined;
  readonly leftOut: readonly LeftOut[];
  /** So many rows shared an id, and were added together `into` so many. Absent when none did. */
  readonly added: { readonly rows: number; readonly into: number } | undefined;
}

export function describeFile(
  table: TableName,
  file: string,
  scan: Scan<TableReader>,
  reader: TableReader,
  decimal: FileDescription["decimal"],
): FileDescription {
  const { header, layout, count } = reader;
  const fields = new Map([...(layout?.columns.values() ?? [])].map(({ cell, field }) => [cell, field.name]));
  const columns =
    layout &&
    header.cells
      .map((header, cell) => ({ header, field: fields.get(cell), inferred: undefined }))
      .filter(({ header }) => header !== "");
  const { encoding, compressed } = scan;
  return {
    table,
    file,
    encoding,
    compressed,
    separator: header.separator,
    decimal,
    headerLine: header.line,
    count,
    columns,
    leftOut: [],
    added: undefined,
  };
}
