/**
 * From bytes in any encoding to blocks of UTF-8 lines.
 *
 * A byte-order mark decides, then the zero bytes of UTF-16, then the `encoding` setting. Failing those, the first line
 * that is not ASCII decides between UTF-8 and Windows-1252, and a later line of the other kind is an error.
 */
import { isAscii, isUtf8 } from "node:buffer";
import { quote } from "../messages/wording.ts";
import { UnreadableError } from "./limits.ts";
import { countLines, lineBlocks, nextLineStart } from "./lines.ts";
import { peek } from "./stored-bytes.ts";

const UTF8_MARK = Buffer.from("\ufeff");
const REPLACEMENT = Buffer.from("\ufffd");
const REMEDY = 'save the file as CSV UTF-8, or set "encoding"';

/** What other code pages look like when read as Windows-1252: unassigned bytes, long runs, signs inside words. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[^\0-\x7f\xa0€–—…]{5}|[£¥³¹¼¾¿ƒ†‡ˆ‰¤¦¨¬¯±¶¸](?<=[A-Za-zÀ-ÿ].)[a-zà-ÿ]/;

function markedEncoding(head: Buffer): string | undefined {
  if (head.subarray(0, 3).equals(UTF8_MARK)) return "utf-8";
  const start = head.length >= 4 ? head.readUInt32BE(0) : -1;
  if (start === 0xfffe0000 || start === 0x0000feff) {
    throw new UnreadableError("the file is in UTF-32; save it as CSV UTF-8");
  }
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (const [at, byte] of head.entries()) if (byte === 0) zeros[at % 2]++;
  if (zeros[1] > head.length / 8 && zeros[0] < zeros[1] / 4) return "utf-16le";
  if (zeros[0] > head.length / 8 && zeros[1] < zeros[0] / 4) return "utf-16be";
  return undefined;
}

async function* transcode(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  if (decoder.decode() !== "") throw new UnreadableError("the file is cut short in the middle of a character");
}

/** Streaming, because without it some versions of Node decode Windows-1252 as Latin-1 and lose the euro sign. */
export function fromWindows1252(bytes: Uint8Array): string {
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

/** The cell, more or less, around a place in a text. */
function around(text: string, at: number): string {
  const before = /([^,;\t|"\r\n]|(?<=\d),(?=\d))*$/.exec(text.slice(Math.max(0, at - 40), at))?.[0];
  return `${before}${/^[^,;\t|"\r\n]*/.exec(text.slice(at, at + 40))?.[0]}`;
}

function firstForeignWord(text: string): string {
  return around(text, text.search(/[^\0-\x7f]/));
}

export class TextBlocks {
  /** Undefined while there has been only ASCII. */
  encoding: string | undefined;
  /** Where the encoding was judged from the bytes: the first word that it made a difference to. */
  sample: string | undefined;
  private readonly setting: string | undefined;

  constructor(setting: string | undefined) {
    this.setting = setting;
  }

  async *read(content: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
    try {
      const [head, chunks] = await peek(content);
      const given = markedEncoding(head) ?? this.setting;
      this.encoding = given;
      const foreign = given !== undefined && given !== "utf-8";
      for await (const block of lineBlocks(foreign ? transcode(chunks, given) : chunks)) {
        const zero = block.indexOf(0);
        if (zero >= 0) {
          const fault = "the line holds a NUL byte, so the file is damaged or is not text; export it again as CSV";
          throw new UnreadableError(fault, countLines(block, zero));
        }
        yield foreign ? this.checkTranscoded(block) : isAscii(block) ? block : this.toUtf8(block);
      }
    } finally {
      await content.return(undefined);
    }
  }

  private checkTranscoded(block: Buffer): Buffer {
    const at = this.encoding?.startsWith("utf-16") ? -1 : block.indexOf(REPLACEMENT);
    if (at < 0) return block;
    throw new UnreadableError(
      `the line is not valid ${this.encoding}; check the "encoding" setting`,
      countLines(block, at),
    );
  }

  private toUtf8(block: Buffer): Buffer {
    if (this.encoding === "utf-8" && isUtf8(block)) return block;
    for (let at = 0; at < block.length; at++) {
      if (block[at] < 0x80) continue;
      const end = nextLineStart(block, at);
      const startsSequence = block[at] >= 0xc2 && (block[at + 1] & 0xc0) === 0x80;
      const encoding = startsSequence && isUtf8(block.subarray(at, end)) ? "utf-8" : "windows-1252";
      // "Ã" before a sign is no Western text, so this is UTF-8 with something else further along the line.
      if (startsSequence && block[at] === 0xc3 && encoding !== "utf-8") {
        const text = block.toString("utf8", at, end);
        const fault = `${quote(around(text, text.indexOf("\ufffd")))} is not UTF-8, though other text on the line is`;
        throw new UnreadableError(`${fault}; ${REMEDY}`, countLines(block, at));
      }
      if (this.encoding !== encoding) {
        const line = block.subarray(Math.max(0, at - 40), end);
        const word = firstForeignWord(encoding === "utf-8" ? line.toString() : fromWindows1252(line));
        if (this.encoding !== undefined)
          throw new UnreadableError(this.mismatch(word, encoding), countLines(block, at));
        this.encoding = encoding;
        this.sample = word;
        if (encoding === "utf-8" && isUtf8(block)) return block;
      }
      at = end - 1;
    }
    const text = fromWindows1252(block);
    const odd = text.search(NOT_WESTERN);
    if (odd < 0) return Buffer.from(text);
    const fault = `the file is not UTF-8, and as Windows-1252 it reads ${quote(around(text, odd))}`;
    throw new UnreadableError(`${fault}; ${REMEDY}, such as "windows-1250" or "shift_jis"`, countLines(block, odd));
  }

  private mismatch(word: string, encoding: string): string {
    const fault = `${quote(word)} is ${encoding === "utf-8" ? "" : "not "}UTF-8`;
    if (this.sample === undefined) return `${fault}, though the file is marked or set as UTF-8; save it as CSV UTF-8`;
    const earlier = `${quote(this.sample)} above is${encoding === "utf-8" ? " not" : ""}`;
    return `${fault}, but ${earlier}: the file mixes encodings; ${REMEDY}`;
  }
}
