import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readInput } from "../../src/input/read-input.ts";
import { runJob } from "../../src/job/run-job.ts";
import { memoryFile } from "../../src/tables/bytes/source.ts";
import { formatMessage } from "../../src/tables/messages/message.ts";
import { type Random, seeded } from "../support/random.ts";
import { sized } from "../support/sized.ts";
import { rowsOf, windows1252 } from "./read.ts";

const HEADERS = {
  depots: [
    ["id", "Warehouse", "Depot ID"],
    ["supply", "On Hand", "Stock (t)"],
    ["unit_cost", "Unit Cost"],
  ],
  demands: [
    ["id", "Customer", "Ship-To"],
    ["demand", "Quantity", "QTY [tonnes]"],
  ],
  lanes: [
    ["from", "Origin"],
    ["to", "DESTINATION"],
    ["cost", "Rate", "Cost per unit"],
    ["capacity", "Max"],
  ],
};
const MONEY = new Set(["unit_cost", "cost"]);
const DEPOTS = ["Malmö", "007", 'The "Yard"'];
const CUSTOMERS = ["Paris, Nord", "7", "A;B|C", "Two\nlines"];

/** Numbers are plain text, and often of the doubtful shapes 1200 and 1.125. */
function randomNetwork(random: Random) {
  const shapes = random.chance(0.4) ? [0, 1] : [0, 1, 2, 3];
  const number = () =>
    [
      `${random.int(1000, 9999)}`,
      `${random.int(1, 99)}.${random.int(10, 99)}5`,
      `${random.int(1, 9999)}.5`,
      `${random.int(1, 3e6)}`,
    ][random.pick(shapes)];
  return {
    depots: DEPOTS.map((id) => [id, number(), number()]),
    demands: CUSTOMERS.map((id) => [id, number()]),
    lanes: DEPOTS.flatMap((from) =>
      CUSTOMERS.map((to) => [from, to, (random.chance(0.1) ? "-" : "") + number(), random.chance(0.3) ? number() : ""]),
    ),
  };
}

function writeNumber(plain: string, style, money: boolean) {
  const [, minus, whole, fraction] = /^(-?)(\d+)\.?(\d*)$/.exec(plain);
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, style.thousands) + (fraction && style.decimal + fraction);
  const amount = money ? style.currency.replace("#", digits) : digits;
  return minus ? style.negative.replace("#", amount) : amount;
}

function writeTable(table: string, rows: string[][], decimal: string, random: Random) {
  const separator = random.pick([",", ";", "\t", "|"]);
  // An unquoted point between commas is a decimal point by rule, so no such file groups with points.
  const otherMark = decimal === "." ? "," : separator === "," ? "" : ".";
  const style = {
    decimal,
    thousands: random.pick(["", otherMark, otherMark, " ", "\u00a0", "'"]),
    currency: random.pick(["#", "€#", "# €", "EUR #"]),
    negative: random.pick(["-#", "(#)", "#-"]),
  };
  const names = HEADERS[table];
  const firstNumber = table === "lanes" ? 2 : 1;
  const written = rows.map((row) =>
    row.map((cell, at) =>
      at < firstNumber
        ? cell
        : cell === ""
          ? random.pick(["", "N/A", "unlimited"])
          : writeNumber(cell, style, MONEY.has(names[at][0])),
    ),
  );
  if (table === "demands" && random.chance(0.3)) {
    const sum = rows.reduce((sum, row) => sum + Math.round(Number(row[1]) * 1000), 0) / 1000;
    written.push(["Total", writeNumber(String(sum), style, false)]);
  }
  const order = random.shuffle([...names.keys()]);
  const [quoteAll, pad, trailing] = [
    random.chance(0.3),
    random.pick(["", "", " "]),
    separator.repeat(random.pick([0, 0, 2])),
  ];
  const cell = (text: string) =>
    quoteAll || /["\n]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : pad + text + pad;
  const line = (row: string[]) => order.map((at) => cell(row[at])).join(separator) + trailing;
  const lines = [
    ...(random.chance(0.2) ? [`sep=${separator}`] : []),
    ...(random.chance(0.3) ? ["Export, 3 May; all regions", ""] : []),
    line(names.map(random.pick)),
    ...written.flatMap((row) => (random.chance(0.1) ? [trailing, line(row)] : [line(row)])),
  ];
  const text = (lines.join("\n") + random.pick(["", "\n"])).replaceAll("\n", random.pick(["\n", "\r\n", "\r"]));
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const bytes = random.pick([
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    utf16,
    Buffer.from(utf16).swap16(),
    windows1252(text),
  ]);
  const zipped = random.chance(0.2);
  const stored = zipped ? gzipSync(bytes) : bytes;
  const step = random.pick([1, 7, 1000]);
  return {
    name: `${random.pick([table, table.toUpperCase()])}.${random.pick(["csv", "tsv", "CSV"])}${zipped ? ".gz" : ""}`,
    size: stored.length,
    async *open() {
      for (let at = 0; at < stored.length; at += step) yield stored.subarray(at, at + step);
    },
  };
}

function cleanFiles(network) {
  return Object.entries(network).map(([table, rows]) => {
    const lines = [HEADERS[table].map(([name]) => name), ...rows].map((row) =>
      row.map((cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)),
    );
    return memoryFile(`${table}.csv`, lines.join("\n"));
  });
}

async function plan(files, settings) {
  const written = {};
  const write = async (name, chunks) => {
    written[name] = Buffer.concat([...chunks]).toString();
  };
  const { status, total_cost } = await runJob({ files, settings, sink: { write } });
  return { status, total_cost, tables: Object.entries(written).filter(([name]) => name.endsWith(".csv")) };
}

test("a network in random dialects gives the same plan, or a question that the decimal setting answers", async () => {
  let questions = 0;
  for (let seed = 1; seed <= sized(100, 400); seed++) {
    const random = seeded(seed);
    const network = randomNetwork(random);
    const decimal = random.pick([".", ","] as const);
    const files = Object.entries(network).map(([table, rows]) => writeTable(table, rows, decimal, random));
    let settings = {};
    let { input, messages } = await readInput(files);
    if (input === undefined) {
      questions++;
      for (const message of messages.filter(({ severity }) => severity === "error")) {
        expect(formatMessage(message), `seed ${seed}`).toMatch(
          /is "\D*\d{1,3}[.,]\d{3}\D*"; .*no other number settles it: set "decimal"/,
        );
      }
      settings = { decimal };
      ({ input, messages } = await readInput(files, { settings }));
    }
    expect(rowsOf(input), `seed ${seed}`).toEqual({
      depots: network.depots.map(([id, supply, cost]) => `${id} ${supply} unit=${cost}`),
      demands: network.demands.map((row) => row.join(" ")),
      lanes: network.lanes.map(([from, to, cost, max]) => `${from}>${to} ${cost}${max && ` max=${max}`}`),
    });
    if (seed % 10 > 0) continue;
    const expected = await plan(cleanFiles(network), {});
    expect(["optimal", "infeasible"]).toContain(expected.status);
    expect(await plan(files, settings), `seed ${seed}`).toEqual(expected);
  }
  expect(questions).toBeGreaterThan(sized(2, 10));
  expect(questions).toBeLessThan(sized(40, 150));
});
