import { MAX_COLUMNS } from "../bytes/limits.ts";
import type { StoredNumber } from "./sheet.ts";

/** A record's cells, as ranges of UTF-8 without their quotes and the spaces around them. One object serves a whole file. */
export class Row {
  bytes: Buffer = Buffer.alloc(0);
  /** By cell. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  count = 0;
  /** The file's own line on which the record starts. */
  line = 0;
  /** Whether the cell was in quotes, by cell. */
  readonly quoted: Uint8Array;
  /** In a sheet's row, by cell: how it is stored, if as a number. */
  stored: (StoredNumber | undefined)[] | undefined;

  constructor(capacity = MAX_COLUMNS) {
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.quoted = new Uint8Array(capacity);
  }

  isEmpty(cell: number): boolean {
    return this.starts[cell] === this.ends[cell];
  }

  text(cell: number): string {
    return this.bytes.toString("utf8", this.starts[cell], this.ends[cell]);
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  /** Adds empty cells until there are `count`. */
  pad(count: number): void {
    for (; this.count < count; this.count++) this.starts[this.count] = this.ends[this.count] = 0;
  }

  /** Makes `target`, which must have room, hold the first `count` cells after the scanner has moved on. */
  copyTo(target: Row, count: number): void {
    let used = 0;
    for (let cell = 0; cell < count; cell++) used += this.ends[cell] - this.starts[cell];
    if (used > target.bytes.length) target.bytes = Buffer.alloc(2 * used);
    used = 0;
    for (let cell = 0; cell < count; cell++) {
      target.starts[cell] = used;
      for (let at = this.starts[cell]; at < this.ends[cell]; at++) target.bytes[used++] = this.bytes[at];
      target.ends[cell] = used;
      target.quoted[cell] = this.quoted[cell];
    }
    target.stored = this.stored?.slice(0, count);
    target.line = this.line;
    target.count = count;
  }
}
