import { hashBytes } from "./bytes/byte-index.ts";
import { grown } from "./bytes/growing.ts";
import type { TextColumn } from "./columns.ts";
import type { Row } from "./rows/row.ts";

const PAGE_BITS = 12;
const PAGE_ROWS = 1 << PAGE_BITS;

interface Page {
  /** The cells' UTF-8, end to end. */
  bytes: Buffer;
  /** Where each cell starts, and after them where the last ends. */
  offsets: Uint32Array;
}

/** Texts in pages, so that a long column is never copied as a whole and has no room to spare. */
export class TextStore implements TextColumn {
  length = 0;
  /** About how much memory the column takes. */
  byteLength = 0;
  private readonly pages: Page[] = [];
  private page: Page = { bytes: Buffer.alloc(0), offsets: new Uint32Array(0) };

  push(row: Row, cell: number): void {
    const index = this.length++ & (PAGE_ROWS - 1);
    if (index === 0) this.turnPage();
    const { page } = this;
    const { bytes } = row;
    const start = row.starts[cell];
    const end = row.ends[cell];
    if (index + 1 === page.offsets.length) page.offsets = grown(page.offsets, PAGE_ROWS + 1);
    let used = page.offsets[index];
    if (used + end - start > page.bytes.length) page.bytes = Buffer.concat([page.bytes], 2 * (used + end - start));
    const target = page.bytes;
    for (let at = start; at < end; at++) target[used++] = bytes[at];
    page.offsets[index + 1] = used;
    this.byteLength += end - start + 4;
  }

  at(row: number): string {
    const { bytes, offsets } = this.pages[row >>> PAGE_BITS];
    const index = row & (PAGE_ROWS - 1);
    return bytes.toString("utf8", offsets[index], offsets[index + 1]);
  }

  /** The first row that repeats the text of an earlier one, with that one. Empty cells repeat nothing. */
  firstRepeat(): [earlier: number, later: number] | undefined {
    // A slot holds a row + 1 in its low bits, and as much of the hash as fits above them.
    const mask = 2 ** Math.ceil(Math.log2(1.5 * this.length + 2)) - 1;
    const slots = new Int32Array(mask + 1);
    for (let row = 0; row < this.length; row++) {
      const { bytes, offsets } = this.pages[row >>> PAGE_BITS];
      const index = row & (PAGE_ROWS - 1);
      if (offsets[index] === offsets[index + 1]) continue;
      const hash = hashBytes(bytes, offsets[index], offsets[index + 1]);
      let slot = hash & mask;
      for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
        const earlier = (slots[slot] & mask) - 1;
        if (((slots[slot] ^ hash) & ~mask) === 0 && this.at(earlier) === this.at(row)) return [earlier, row];
      }
      slots[slot] = (hash & ~mask) | (row + 1);
    }
    return undefined;
  }

  /** The full page keeps an exact copy of its bytes, and the new one takes over the roomy buffer. */
  private turnPage(): void {
    const full = this.page;
    this.page = { bytes: full.bytes, offsets: new Uint32Array(this.pages.length === 0 ? 16 : PAGE_ROWS + 1) };
    if (this.pages.length > 0) full.bytes = Buffer.from(full.bytes.subarray(0, full.offsets[PAGE_ROWS]));
    this.pages.push(this.page);
  }
}
