import type { Dialect } from "../tables/dialect.ts";
import type { Scan } from "../tables/rows/scan-table.ts";
import type { TableName } from "./file-names.ts";
import type { TableReader } from "./table-reader.ts";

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
  /** Rows of sites, or lanes. */
  readonly count: number;
  /** The named columns in the file's order, each with its field if it has one. Absent for a cost matrix. */
  readonly columns: readonly { readonly header: string; readonly field: string | undefined }[] | undefined;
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
    header.cells.map((header, cell) => ({ header, field: fields.get(cell) })).filter(({ header }) => header !== "");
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
  };
}
