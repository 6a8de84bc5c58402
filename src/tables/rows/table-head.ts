/** The start of a table, for finding out what its columns hold before any row is read for good. */
import { LimitError, MAX_COLUMNS, UnreadableError } from "../bytes/limits.ts";
import { MessageLog } from "../messages/message-log.ts";
import { counted } from "../messages/wording.ts";
import { type Header, headerCandidates, skipLines } from "./header.ts";
import type { Row } from "./row.ts";
import { RowScanner } from "./row-scanner.ts";

export const SAMPLED_ROWS = 2000;
/** A first block that is shorter than this is the whole file. */
const SMALL_FILE_BYTES = 1 << 17;

/** The first rows under a header. */
export interface Sample {
  /** By cell: its text on each row. */
  readonly columns: readonly (readonly string[])[];
  /** By cell: its different texts, in the order met, without the empty one. */
  readonly values: readonly (readonly string[])[];
  /** Whether the table surely has no other rows. */
  readonly isWhole: boolean;
}

export interface TableHead {
  /** The rows that could be the header. Which one is, only the caller can tell. */
  candidates(): Iterable<Header>;
  sample(header: Header): Sample;
}

export function sampleOf({ cells }: Header, rows: readonly (readonly string[])[], isWhole: boolean): Sample {
  const data = rows.filter((row) => row.some((text) => text !== "") && cells.some((name, cell) => name !== row[cell]));
  const columns = cells.map((_, cell) => data.map((row) => row[cell] ?? ""));
  return { columns, values: columns.map((column) => [...new Set(column)].filter((text) => text !== "")), isWhole };
}

/** `block` is the first of a file's blocks of text. */
export function textHead(block: Buffer): TableHead {
  return {
    *candidates() {
      for (const header of headerCandidates(block)) {
        if (header.cells.length > MAX_COLUMNS) {
          throw new LimitError(`the row is wider than the limit of ${counted(MAX_COLUMNS, "column")}`, header.line - 1);
        }
        yield header;
      }
    },
    sample(header) {
      const rows: string[][] = [];
      const visitor = { visit: (row: Row) => void rows.push(row.texts()) };
      const [start, end] = [0, SAMPLED_ROWS].map((lines) => skipLines(block, header.lastLine + lines));
      try {
        new RowScanner(header.separator, 1, visitor, new MessageLog("")).scan(block.subarray(start, end));
      } catch (error) {
        // The reading proper reports the faults.
        if (!(error instanceof UnreadableError)) throw error;
      }
      return sampleOf(header, rows, end === block.length && end < SMALL_FILE_BYTES);
    },
  };
}
