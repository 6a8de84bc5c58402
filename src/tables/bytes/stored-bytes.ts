/** From a file as stored to its content: the digest, gunzip, and files that are not text at all. */
import { createHash } from "node:crypto";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { LimitError, MAX_FILE_BYTES, UnreadableError } from "./limits.ts";
import type { SourceFile } from "./source.ts";

export interface Digest {
  readonly sha256: string;
  readonly bytes: number;
}

const PIECE_BYTES = 1 << 18;
const SCRATCH_BYTES = 1 << 20;
const HEAD_BYTES = 512;

const SAVE_AS_CSV = "open it and use Save As, CSV UTF-8";

/** By their first bytes, read as Latin-1. */
const OTHER_FORMATS: readonly (readonly [start: string | RegExp, what: string])[] = [
  ["PK\x03\x04", `an Excel workbook (.xlsx) or another zip archive; give it the ending .xlsx, or ${SAVE_AS_CSV}`],
  ["\xd0\xcf\x11\xe0", `an Excel workbook (.xls); ${SAVE_AS_CSV}`],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, `a web page or an XML workbook; ${SAVE_AS_CSV}`],
  ["%PDF-", "a PDF document; export the table as CSV"],
  ["{\\rtf", "a rich text document; save it as plain text"],
  ["PAR1\x15", "a Parquet file; export the table as CSV"],
  ["\x1f\x8b", "compressed twice; gzip it only once"],
  ["BZh9", "compressed with bzip2; use gzip"],
  ["\x28\xb5\x2f\xfd", "compressed with zstd; use gzip"],
  ["\xfd7zXZ", "compressed with xz; use gzip"],
];

/** The first few hundred bytes, and the whole stream still to be read. */
export async function peek(chunks: AsyncGenerator<Buffer>): Promise<[Buffer, AsyncGenerator<Buffer>]> {
  const first: Buffer[] = [];
  for (let size = 0; size < HEAD_BYTES; ) {
    const next = await chunks.next();
    if (next.done) break;
    first.push(Buffer.from(next.value));
    size += next.value.length;
  }
  const joined = first.length === 1 ? first[0] : Buffer.concat(first);
  async function* whole(): AsyncGenerator<Buffer> {
    try {
      yield joined;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return [joined.subarray(0, HEAD_BYTES), whole()];
}

async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  // The stream reads ahead, so it needs chunks of its own.
  async function* copies(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  try {
    // A failure on either side surfaces in the iteration, so the callback has nothing to do.
    yield* pipeline(Readable.from(copies(), { objectMode: false }), createGunzip({ chunkSize: PIECE_BYTES }), () => {});
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).startsWith("Z_")) throw error;
    throw new UnreadableError("the gzip data is damaged or cut short; compress or upload the file again");
  }
}

function tooLarge(): LimitError {
  return new LimitError(`the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 30} GiB (after gunzip)`);
}

/** One pass over a stored file. Here and in the layers above, a chunk is valid only until the next is asked for. */
export class StoredBytes {
  compressed = false;
  private readonly file: SourceFile;
  private known: Digest | undefined;

  constructor(file: SourceFile) {
    this.file = file;
  }

  /** Gzip is known by its bytes, not by the name: browsers and proxies unpack files without renaming them. */
  async *content(): AsyncGenerator<Buffer> {
    if (this.file.size > MAX_FILE_BYTES) throw tooLarge();
    const stored = this.pieces();
    try {
      let [head, chunks] = await peek(stored);
      this.compressed = head[0] === 0x1f && head[1] === 0x8b;
      if (this.compressed) [head, chunks] = await peek(gunzip(chunks));
      const text = head.toString("latin1");
      const other = OTHER_FORMATS.find(([start]) =>
        typeof start === "string" ? text.startsWith(start) : start.test(text),
      );
      if (other) throw new UnreadableError(`this is not a CSV file: it is ${other[1]}`);
      let size = 0;
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > MAX_FILE_BYTES) throw tooLarge();
        yield chunk;
      }
    } finally {
      await stored.return(undefined);
    }
  }

  /** Costs a second pass only if `content` was not read to its end. */
  async digest(): Promise<Digest> {
    if (this.known === undefined) for await (const _ of this.pieces());
    return this.known as Digest;
  }

  private async *pieces(): AsyncGenerator<Buffer> {
    const hash = createHash("sha256");
    let bytes = 0;
    for await (const chunk of this.file.open(new Uint8Array(SCRATCH_BYTES))) {
      hash.update(chunk);
      bytes += chunk.length;
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        yield Buffer.from(chunk.buffer, chunk.byteOffset + at, Math.min(PIECE_BYTES, chunk.length - at));
      }
    }
    this.known = { sha256: hash.digest("hex"), bytes };
  }
}
