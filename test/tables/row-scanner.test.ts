import Papa from "papaparse";
import { expect, test } from "vitest";
import { lineBlocks } from "../../src/tables/bytes/lines.ts";
import { MessageLog } from "../../src/tables/messages/message-log.ts";
import { RowScanner } from "../../src/tables/rows/row-scanner.ts";
import { seeded } from "../support/random.ts";

function scanner(separator: string) {
  const rows = [];
  const log = new MessageLog("test.csv");
  return {
    rows,
    log,
    scanner: new RowScanner(separator, 1, { visit: (row) => rows.push([row.line, ...row.texts()]) }, log),
  };
}

test("the byte scanner and papaparse agree, wherever the blocks are cut", () => {
  for (let seed = 1; seed <= 500; seed++) {
    const random = seeded(seed);
    const separator = random.pick([",", ";", "\t", "|"]);
    const newline = random.pick(["\n", "\r\n", "\r"] as const);
    const cell = () => {
      const text = Array.from({ length: random.int(0, 4) }, () =>
        random.pick(["a", "7", "é", "倉", " ", '"', ",", ";", "\t", newline]),
      ).join("");
      const bare = !text.includes(separator) && !/[\r\n]|^ *"/.test(text) && random.chance(0.7);
      return bare ? text : `"${text.replaceAll('"', '""')}"${random.pick(["", "", " "])}`;
    };
    const records = Array.from(
      { length: 8 },
      () => Array.from({ length: random.int(1, 4) }, cell).join(separator) + newline,
    );
    const text = records.join("");
    const { data, errors } = Papa.parse<string[]>(text, { delimiter: separator, newline });
    expect(errors).toEqual([]);

    const { rows, log, scanner: subject } = scanner(separator);
    let block = "";
    for (const line of text.split(newline).slice(0, -1)) {
      block += line + newline;
      if (random.chance(0.6)) continue;
      subject.scan(Buffer.from(block));
      block = "";
    }
    subject.scan(Buffer.from(block));
    subject.finish();
    const expected = records.map((_, row) => [
      records.slice(0, row).join("").split(newline).length,
      ...data[row].map((cell) => cell.trim()),
    ]);
    expect(rows, `seed ${seed}`).toEqual(expected);
    expect(log.messages()).toEqual([]);
  }
});

test("blocks keep every byte, and never part a CR from its LF", async () => {
  const random = seeded(1);
  const bytes = Buffer.from(
    `${Array.from({ length: 100_000 }, () => random.pick(["ab\r\n", "c\r", "def\n", "\r\n"])).join("")}end\n`,
  );
  async function* chunks() {
    for (let at = 0, size = 0; at < bytes.length; at += size) {
      size = random.int(1, 9);
      yield bytes.subarray(at, at + size);
    }
  }
  const blocks = [];
  for await (const block of lineBlocks(chunks())) blocks.push(block.toString());
  expect(blocks.length).toBeGreaterThan(1000);
  expect(blocks.join("")).toBe(bytes.toString());
  expect(
    blocks.filter((block, at) => !/[\r\n]$/.test(block) || (block.endsWith("\r") && blocks[at + 1][0] === "\n")),
  ).toEqual([]);
});
