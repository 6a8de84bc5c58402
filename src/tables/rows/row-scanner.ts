/**
 * Splits blocks of UTF-8 lines into records.
 *
 * An ordinary record, whose cells are bare or simply quoted, is cut up where it lies, with no string made. One with
 * doubled quotes, or with anything after a closing quote, goes to papaparse.
 */
import { LimitError, MAX_CELL_BYTES, MAX_COLUMNS, MAX_ROW_BYTES, MAX_ROWS, UnreadableError } from "../bytes/limits.ts";
import { CR, countLines, LF } from "../bytes/lines.ts";
import type { MessageLog } from "../messages/message-log.ts";
import { counted, quote } from "../messages/wording.ts";
import { type RecordParser, recordParser } from "./papa.ts";
import { Row } from "./row.ts";

const SPACE = 0x20;
const QUOTE = 0x22;

const UNCLOSED = "a quote opens on this line and is never closed; add the closing quote, or remove it";

export interface RowVisitor {
  /** `lines` is how many lines the record takes. The row is valid only during the call. */
  visit(row: Row, lines: number): void;
}

export class RowScanner {
  /** The line on which the next record starts. */
  line: number;
  private readonly separator: number;
  private readonly visitor: RowVisitor;
  private readonly log: MessageLog;
  private readonly parseRecord: RecordParser;
  private readonly row = new Row();
  /** The start of a record whose quoted cell runs on into the next block. */
  private unfinished: Buffer = Buffer.alloc(0);

  constructor(separator: string, firstLine: number, visitor: RowVisitor, log: MessageLog) {
    this.separator = separator.charCodeAt(0);
    this.parseRecord = recordParser(separator);
    this.line = firstLine;
    this.visitor = visitor;
    this.log = log;
  }

  /** The line on which the next block starts. */
  get nextBlockLine(): number {
    return this.line + countLines(this.unfinished, this.unfinished.length);
  }

  /** `block` must end in a line end, which is what stops the inner loops. */
  scan(block: Buffer): void {
    const bytes = this.unfinished.length > 0 ? Buffer.concat([this.unfinished, block]) : block;
    this.unfinished = Buffer.alloc(0);
    this.unfinished = Buffer.from(bytes.subarray(this.scanRecords(bytes)));
    if (this.unfinished.length > MAX_ROW_BYTES) this.finish();
    if (this.line > MAX_ROWS + 2)
      throw new LimitError(`the file is longer than the limit of ${counted(MAX_ROWS, "row")}`);
  }

  finish(): void {
    if (this.unfinished.length > 0) throw new UnreadableError(UNCLOSED, this.line - this.nextBlockLine);
  }

  /** Returns where the whole records end. */
  private scanRecords(bytes: Buffer): number {
    const { row, separator, visitor } = this;
    const { starts, ends, quoted } = row;
    const size = bytes.length;
    let at = 0;
    while (at < size) {
      const recordStart = at;
      let count = 0;
      let lines = 1;
      let irregular = false;
      let byte = 0;
      do {
        byte = bytes[at];
        while (byte === SPACE) byte = bytes[++at];
        let start = at;
        let end = -1;
        if (byte === QUOTE) {
          start++;
          for (;;) {
            if (++at === size) return recordStart;
            byte = bytes[at];
            if (byte > QUOTE) continue;
            if (byte === QUOTE) {
              if (bytes[at + 1] !== QUOTE) break;
              irregular = true;
              at++;
            } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) lines++;
          }
          end = at;
          byte = bytes[++at];
        }
        while (byte !== separator && (byte > CR || (byte !== LF && byte !== CR))) byte = bytes[++at];
        if (count === MAX_COLUMNS) {
          throw new LimitError(`the row is wider than the limit of ${counted(MAX_COLUMNS, "column")}`, 0);
        }
        quoted[count] = end < 0 ? 0 : 1;
        if (end < 0) end = at;
        else if (end + 1 < at) irregular = true;
        while (start < end && bytes[end - 1] <= SPACE) end--;
        while (start < end && bytes[start] <= SPACE) start++;
        starts[count] = start;
        ends[count++] = end;
        at++;
      } while (byte === separator);
      row.bytes = bytes;
      row.count = count;
      row.line = this.line;
      const fits = at - recordStart <= MAX_CELL_BYTES || this.cellsFit();
      if (fits && (!irregular || this.parseIrregular(recordStart, at - 1))) visitor.visit(row, lines);
      if (byte === CR && at < size && bytes[at] === LF) at++;
      this.line += lines;
    }
    return at;
  }

  private cellsFit(): boolean {
    const { row } = this;
    for (let cell = 0; cell < row.count; cell++) {
      if (row.ends[cell] - row.starts[cell] <= MAX_CELL_BYTES) continue;
      const hint = row.quoted[cell] ? "; is a closing quote missing?" : "";
      const text = `cell ${cell + 1} is longer than the limit of ${MAX_CELL_BYTES / 2 ** 10} KiB${hint}`;
      this.log.addCapped("error", "long cell", () => ({ line: row.line, text }));
      return false;
    }
    return true;
  }

  private parseIrregular(start: number, end: number): boolean {
    const { row } = this;
    // papaparse sees a quote only at the very start of a cell, so the spaces before one are left out.
    let text = "";
    let from = start;
    for (let cell = 0; cell < row.count; cell++) {
      if (!row.quoted[cell]) continue;
      const opening = row.bytes.lastIndexOf(QUOTE, row.starts[cell] - 1);
      let padding = opening;
      while (padding > from && row.bytes[padding - 1] === SPACE) padding--;
      if (padding === opening) continue;
      text += row.bytes.toString("utf8", from, padding);
      from = opening;
    }
    text += row.bytes.toString("utf8", from, end);
    const cells = this.parseRecord(`${text}\n`)?.cells;
    if (cells === undefined) {
      this.log.addCapped("error", "quotes", () => ({
        line: row.line,
        text: `a quote is not closed, or text follows the closing quote, in ${quote(text)}; a quote inside a cell is written twice`,
      }));
      return false;
    }
    const trimmed = cells.map((cell) => cell.trim());
    const joined = trimmed.join("");
    row.bytes = Buffer.from(joined);
    const ascii = row.bytes.length === joined.length;
    let at = 0;
    for (let cell = 0; cell < row.count; cell++) {
      row.starts[cell] = at;
      at += ascii ? trimmed[cell].length : Buffer.byteLength(trimmed[cell]);
      row.ends[cell] = at;
    }
    return true;
  }
}
