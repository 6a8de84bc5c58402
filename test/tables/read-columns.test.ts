import { expect, test } from "vitest";
import { memoryFile } from "../../src/tables/bytes/source.ts";
import { formatDecimal } from "../../src/tables/numbers/decimal.ts";
import { readColumns } from "../../src/tables/read-columns.ts";

const SPEC = { text: ["lane"], numbers: ["quantity", "unit_cost"], required: ["lane", "quantity"], others: true };
const read = (text: string) => readColumns(memoryFile("shipments.csv", text), SPEC);

test.each([
  ["lane,quantity,mode\n007,1.125,Rail\n", "1.125"],
  ["\ufeffLane;Quantity;mode\r\n007;1,125;Rail\r\n", "1.125"],
  ["lane;quantity;mode\n007;1.125;Rail\n8;2,5;\n", "1125"],
  ['lane,quantity,mode\n007,"1,125",Rail\n', "1125"],
  ["lane,quantity,mode\n007,0.30000000000000004,Rail\n", "0.30000000000000004"],
])("%j has the quantity %s", async (text, quantity) => {
  const { table } = await read(text);
  const { name, cells } = table.others[0];
  expect([
    table.text.lane.at(0),
    formatDecimal(table.numbers.quantity.at(0)),
    name,
    cells.at(0),
    table.lineOf(0),
  ]).toEqual(["007", quantity, "mode", "Rail", 2]);
  expect(table.numbers.unit_cost).toBeUndefined();
});

test.each([
  ["lane,quantity\n1,lots\n", /quantity is "lots"/],
  ["lane,amount\n1,2\n", /no header row with the columns lane and quantity/],
])("%j gives no table", async (text, pattern) => {
  expect(await read(text)).toMatchObject({
    table: undefined,
    messages: [{ severity: "error", text: expect.stringMatching(pattern) }],
  });
});
