import type { LimitError } from "../bytes/limits.ts";
import type { Digest } from "../bytes/stored-bytes.ts";
import type { MessageLog } from "../messages/message-log.ts";
import type { TableHead } from "./table-head.ts";

export interface ScanOptions<Reader> {
  readonly log: MessageLog;
  readonly encoding?: string | undefined;
  /** Picks the header and makes the reader for the rows under it, or says in the log why it cannot. */
  begin(head: TableHead): Reader | undefined | Promise<Reader | undefined>;
  /** The caller wants only to look at the head, so the rest of the file is not fetched for its digest. */
  readonly headOnly?: boolean;
  /** The cells of a sheet's row that may not be errors. Default: all that have a header. */
  usedCells?(reader: Reader): readonly number[];
  /** Called every few thousand rows. May throw; an `UnreadableError` becomes a message. */
  afterBlock?(reader: Reader, rows: number): void;
}

export interface Scan<Reader> {
  readonly reader: Reader | undefined;
  /** Whether the reader was given every row. */
  readonly complete: boolean;
  readonly encoding: string;
  readonly compressed: boolean;
  /** Absent for a sheet, and when the file was too large to finish. */
  readonly digest: Digest | undefined;
  /** The limit that the file ran into, if any. */
  readonly limit: LimitError | undefined;
}
