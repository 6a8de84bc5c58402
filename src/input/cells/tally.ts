import { ByteIndex } from "../../tables/bytes/byte-index.ts";
import { grown } from "../../tables/bytes/growing.ts";
import type { Row } from "../../tables/rows/row.ts";
import type { Heading } from "../headers/heading.ts";

/** The code of every row after the tally is full. */
export const UNCOUNTED = 255;

/** The first different texts of a column that is not used, for judging whether it should be. */
export class Tally {
  readonly heading: Heading;
  /** In the order met; the empty text is one of them. */
  readonly texts: string[] = [];
  /** By text: its first line and its number of rows. */
  readonly lines: number[] = [];
  readonly counts: number[] = [];
  rows = 0;
  /** Whether there are more texts than are kept. */
  isFull = false;
  private readonly index = new ByteIndex();
  private readonly mostRows: number;
  private codes: Uint8Array | undefined;

  constructor(heading: Heading, { mostRows, byRow }: { mostRows: number; byRow: boolean }) {
    this.heading = heading;
    this.mostRows = mostRows;
    this.codes = byRow ? new Uint8Array(64) : undefined;
  }

  /** Returns whether it wants further rows. */
  read(row: Row): boolean {
    const { cell } = this.heading;
    let code = this.index.get(row.bytes, row.starts[cell], row.ends[cell]);
    if (code < 0) {
      code = this.texts.length;
      this.isFull = code === UNCOUNTED;
      if (this.isFull) return false;
      this.index.add(row.bytes, row.starts[cell], row.ends[cell], code);
      this.texts.push(row.text(cell));
      this.lines.push(row.line);
      this.counts.push(0);
    }
    this.counts[code]++;
    if (this.codes) {
      if (this.rows === this.codes.length) this.codes = grown(this.codes, 0);
      this.codes[this.rows] = code;
    }
    return ++this.rows < this.mostRows;
  }

  /** The index of a row's text, for a tally by row. */
  codeAt(row: number): number {
    return this.codes && row < this.rows ? this.codes[row] : UNCOUNTED;
  }
}
