/** Writes CSV straight into byte buffers, so that a large table needs no string per row. */

import type { Dialect } from "./dialect.ts";
import { type Decimal, formatDecimal } from "./numbers/decimal.ts";

const CHUNK_BYTES = 1 << 20;
/** A sign, the 16 digits of a safe integer, a leading zero, the mark and a separator. */
const NUMBER_BYTES = 20;
const HALF_DIGITS = 9;
const HALF = 1e9;

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const MINUS = 0x2d;
const DIGIT_ZERO = 0x30;
const EQUALS = 0x3d;
const AT_SIGN = 0x40;
const TILDE = 0x7e;

const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const HARMLESS = /^(?:-|[+-]\d+(?:[.,]\d+)*(?:e[+-]?\d+)?)$/i;
const encoder = new TextEncoder();

/**
 * Puts an apostrophe before text that Excel would take for a formula. Text that already looks guarded gets one
 * more, so that `unguardFormula` can always undo it.
 */
export function guardFormula(text: string): string {
  return FORMULA.test(text) && !HARMLESS.test(text) ? `'${text}` : text;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && guardFormula(cell.slice(1)) === cell ? cell.slice(1) : cell;
}

/** Text cells encoded once, to be written many times. Cell `i` is `bytes[starts[i] … starts[i + 1]]`. */
export interface EncodedCells {
  readonly bytes: Uint8Array;
  readonly starts: Uint32Array;
}

/** Every cell is written with a separator after it, and `endRow` turns the last one into a line end. */
export class CsvWriter {
  private bytes = new Uint8Array(1024);
  private end = 0;
  private readonly dialect: Dialect;
  private readonly separator: number;
  private readonly mark: number;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
    this.separator = dialect.separator.charCodeAt(0);
    this.mark = dialect.decimal.charCodeAt(0);
  }

  get length(): number {
    return this.end;
  }

  text(text: string): void {
    const bytes = this.room(text.length + 1);
    const start = this.end;
    // Printable ASCII that starts with a letter or digit needs no guard, and no quotes unless it holds one of these.
    const first = text === "" ? DIGIT_ZERO : text.charCodeAt(0);
    let simple = first >= DIGIT_ZERO && first !== EQUALS && first !== AT_SIGN;
    for (let i = 0; simple && i < text.length; i++) {
      const code = text.charCodeAt(i);
      simple = code >= SPACE && code <= TILDE && code !== QUOTE && code !== this.separator;
      bytes[start + i] = code;
    }
    if (simple) this.close(start + text.length);
    else this.quotedIfNeeded(guardFormula(text));
  }

  encoded({ bytes: source, starts }: EncodedCells, cell: number): void {
    const stop = starts[cell + 1];
    let from = starts[cell];
    const bytes = this.room(stop - from);
    let end = this.end;
    while (from < stop) bytes[end++] = source[from++];
    this.end = end;
  }

  /** Copies the rows from `first` up to `end` of what `encodeRows` gave. */
  rows({ bytes, starts }: EncodedCells, first: number, end: number): void {
    const run = bytes.subarray(starts[first], starts[end]);
    this.room(run.length).set(run, this.end);
    this.end += run.length;
  }

  /** Writes units × 10^−places for a safe integer, and an empty cell for what is not finite. */
  scaled(units: number, places: number): void {
    if (units === 0) this.zero();
    else if (!Number.isFinite(units)) this.text("");
    else if (this.mark === this.separator) this.decimal({ units: BigInt(units), places });
    else this.digits(units, places);
  }

  /** An empty cell for undefined. */
  decimal(value: Decimal | undefined): void {
    this.quotedIfNeeded(value ? formatDecimal(value).replace(".", this.dialect.decimal) : "");
  }

  endRow(): void {
    this.bytes[this.end - 1] = LINE_FEED;
  }

  /** What has been written, until the writer, which starts afresh, writes over it. */
  take(): Uint8Array {
    const chunk = this.bytes.subarray(0, this.end);
    this.end = 0;
    return chunk;
  }

  private zero(): void {
    this.room(2)[this.end] = DIGIT_ZERO;
    this.close(this.end + 1);
  }

  /** Takes the digits in two halves, so that all arithmetic is on 32-bit integers. */
  private digits(units: number, places: number): void {
    const bytes = this.room(NUMBER_BYTES + places);
    let start = this.end;
    if (units < 0) bytes[start++] = MINUS;
    const size = Math.abs(units);
    const high = size < HALF ? 0 : Math.floor(size / HALF) | 0;
    let rest = (size - high * HALF) | 0;
    let digits = high > 0 ? HALF_DIGITS : 0;
    for (let top = high > 0 ? high : rest; top > 0; top = (top / 10) | 0) digits++;
    let end = start + Math.max(digits, places + 1) + (places > 0 ? 1 : 0);
    for (let at = end - 1, done = 0; at >= start; done++) {
      if (done === HALF_DIGITS) rest = high;
      if (done === places && done > 0) bytes[at--] = this.mark;
      const tenth = (rest / 10) | 0;
      bytes[at--] = DIGIT_ZERO + rest - tenth * 10;
      rest = tenth;
    }
    if (places > 0) {
      while (bytes[end - 1] === DIGIT_ZERO) end--;
      if (bytes[end - 1] === this.mark) end--;
    }
    this.close(end);
  }

  private quotedIfNeeded(text: string): void {
    const cell =
      /["\r\n]/.test(text) || text.includes(this.dialect.separator) ? `"${text.replaceAll('"', '""')}"` : text;
    const bytes = this.room(3 * cell.length + 1);
    this.close(this.end + encoder.encodeInto(cell, bytes.subarray(this.end)).written);
  }

  private close(end: number): void {
    this.bytes[end] = this.separator;
    this.end = end + 1;
  }

  private room(count: number): Uint8Array {
    return this.end + count <= this.bytes.length ? this.bytes : this.grow(count);
  }

  private grow(count: number): Uint8Array {
    const needed = this.end + count;
    // A long file gets room for a whole chunk in one step.
    const larger = new Uint8Array(needed > CHUNK_BYTES / 32 && needed < CHUNK_BYTES ? 1.25 * CHUNK_BYTES : 2 * needed);
    larger.set(this.bytes);
    this.bytes = larger;
    return larger;
  }
}

export type WriteRow = (writer: CsvWriter, row: number) => void;

function encode(dialect: Dialect, count: number, write: WriteRow): EncodedCells {
  const writer = new CsvWriter(dialect);
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) {
    write(writer, i);
    starts[i + 1] = writer.length;
  }
  return { bytes: writer.take(), starts };
}

export function encodeCells(texts: readonly string[], dialect: Dialect): EncodedCells {
  return encode(dialect, texts.length, (writer, i) => writer.text(texts[i]));
}

/** Whole rows, each with its line end. */
export function encodeRows(dialect: Dialect, rowCount: number, writeRow: WriteRow): EncodedCells {
  return encode(dialect, rowCount, (writer, row) => {
    writeRow(writer, row);
    writer.endRow();
  });
}

export interface ChunkOptions {
  /** Each chunk is valid only until the next is asked for. Fresh memory costs more than filling it does. */
  readonly lendChunks?: boolean | undefined;
}

/** A whole file, in chunks made as they are asked for. `writeRow` writes one row's cells. */
export function* csvChunks(
  dialect: Dialect,
  header: readonly string[],
  rowCount: number,
  writeRow: WriteRow,
  { lendChunks }: ChunkOptions = {},
): Generator<Uint8Array> {
  if (dialect.byteOrderMark) yield encoder.encode("\uFEFF");
  const writer = new CsvWriter(dialect);
  for (const name of header) writer.text(name);
  writer.endRow();
  const fillChunk = (first: number): number => {
    let row = first;
    while (row < rowCount && writer.length < CHUNK_BYTES) {
      writeRow(writer, row++);
      writer.endRow();
    }
    return row;
  };
  let next = 0;
  do {
    next = fillChunk(next);
    yield lendChunks ? writer.take() : writer.take().slice();
  } while (next < rowCount);
}
