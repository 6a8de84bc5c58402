/** Line ends: LF, CR LF and CR, in any mixture. */
import { MAX_ROW_BYTES, TooLargeError } from "./limits.ts";

export const LF = 0x0a;
export const CR = 0x0d;

const BLOCK_BYTES = 1 << 18;

/** Where the line after the one that holds `at` starts. */
export function nextLineStart(bytes: Uint8Array, at: number): number {
  let end = at;
  while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
  return Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
}

/** How many lines end before `end`. */
export function countLines(bytes: Uint8Array, end: number): number {
  let lines = 0;
  for (let at = 0; at < end; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++;
  return lines;
}

/** Regroups chunks into blocks of whole lines. Every block ends in a line end, and all but the last are large. */
export async function* lineBlocks(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    size += chunk.length;
    if (size < BLOCK_BYTES) continue;
    const bytes = Buffer.concat(held);
    // A CR in the last byte may be half of a CR LF.
    const end = Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR, -2)) + 1;
    if (end > 0) yield bytes.subarray(0, end);
    held = [bytes.subarray(end)];
    size -= end;
    if (size > MAX_ROW_BYTES) {
      throw new TooLargeError(`the line is longer than the limit of ${MAX_ROW_BYTES / 2 ** 20} MiB`, 0);
    }
  }
  const rest = Buffer.concat(held);
  if (rest.length > 0) yield rest.at(-1) === LF ? rest : Buffer.concat([rest, Buffer.of(LF)]);
}
