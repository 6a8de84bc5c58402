/** Line ends: LF, CR LF and CR, in any mixture. */
import { LimitError, MAX_ROW_BYTES } from "./limits.ts";

export const LF = 0x0a;
export const CR = 0x0d;

const FIRST_BLOCK_BYTES = 1 << 18;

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

/** Where the last whole line ends. A CR in the last byte may be half of a CR LF. */
function wholeLinesEnd(bytes: Buffer): number {
  let end = bytes.at(-1) === CR ? bytes.length - 1 : bytes.length;
  while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
  return end;
}

/**
 * Regroups chunks into blocks of whole lines, copying as little as it can. Every block ends in a line end, and the
 * first is large enough to hold the header.
 */
export async function* lineBlocks(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let size = 0;
  let started = false;
  for await (const chunk of chunks) {
    const end = started || size + chunk.length >= FIRST_BLOCK_BYTES ? wholeLinesEnd(chunk) : 0;
    if (end > 0) {
      const seam = started ? nextLineStart(chunk, 0) : end;
      yield Buffer.concat([...held, chunk.subarray(0, seam)]);
      if (seam < end) yield chunk.subarray(seam, end);
      held = [];
      size = 0;
      started = true;
    }
    held.push(Buffer.from(chunk.subarray(end)));
    size += chunk.length - end;
    if (size > MAX_ROW_BYTES) {
      const bytes = Buffer.concat(held);
      const fault = `the line is longer than the limit of ${MAX_ROW_BYTES / 2 ** 20} MiB`;
      throw new LimitError(fault, countLines(bytes, bytes.length));
    }
  }
  const rest = Buffer.concat(held);
  if (rest.length > 0) yield rest.at(-1) === LF ? rest : Buffer.concat([rest, Buffer.of(LF)]);
}
