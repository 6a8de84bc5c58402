import { describe, expect, test } from "vitest";
import { expectRefusal, read } from "./read.ts";

const cost = (...cells: string[]) => ({
  "lanes.csv": `from;to;cost\n${cells.map((cell) => `Mill;Elm;${cell}\n`).join("")}`,
});
const capacity = (cell: string) => ({ "lanes.csv": `from;to;cost;capacity\nMill;Elm;1;${cell}\n` });
const supply = (cell: string, separator = ";") => ({
  "depots.csv": `id${separator}supply\nMill${separator}${cell}\nQuay${separator}1\n`,
});

describe("notation", () => {
  test.each([
    ["2,5", "2.5"],
    ["0,125", "0.125"],
    ["1234.567", "1234.567"],
    [".5", "0.5"],
    ["5.", "5"],
    ["+007", "7"],
    ["-0.0", "0"],
    ["1,234.50", "1234.5"],
    ["1.234,5", "1234.5"],
    ["1.234.567", "1234567"],
    ["12,34,567.5", "1234567.5"],
    ["1 234,5", "1234.5"],
    ["1\u00a0234", "1234"],
    ["1\u202f234\u202f567", "1234567"],
    ["1'234.5", "1234.5"],
    ["1’234", "1234"],
    ["$2.50", "2.5"],
    ["2,50\u00a0€", "2.5"],
    ["CHF 12.–", "12"],
    ["EUR 3", "3"],
    ["3EUR", "3"],
    ["Rs.500", "500"],
    ["$ -", "0"],
    ["(2.5)", "-2.5"],
    ["($1,234.50)", "-1234.5"],
    ["$ (3)", "-3"],
    ["-£3", "-3"],
    ["3-", "-3"],
    ["−3", "-3"],
    ["1.5E+3", "1500"],
    ["1,250e-2", "0.0125"],
    ["１２．５", "12.5"],
    ["0.30000000000000004", "0.30000000000000004"],
    ["999999999999999999", "999999999999999999"],
    ["1e99", `1${"0".repeat(99)}`],
  ])("the cost %s is %s", async (cell, value) => {
    expect((await read(cost(cell))).lanes).toEqual([`Mill>Elm ${value}`]);
  });

  test.each([
    "",
    "N/A",
    "inf",
    "-",
    "#REF!",
    "5%",
    "1.2.2026",
    "2026-03-04",
    "3-Apr",
    "1/2",
    "12:30",
    "1 2",
    "1,23,4",
    "1.234,5.6",
    "(5",
    "--5",
    "-(5)",
    "2-3",
    "5 kg",
    "5k",
    "0x10",
    "1e",
    "=2*3",
    "TRUE",
    "$5€",
    "1e999999999999",
    "1e-999",
    "1".repeat(90),
  ])("the cost %j is refused", async (cell) => {
    const { input, messages } = await read(cost(cell));
    expect(input).toBeUndefined();
    expect(messages).toMatchObject([
      { severity: "error", line: 2, column: "cost", value: expect.stringContaining(cell.slice(0, 50)) },
    ]);
  });

  test.each(["", "N/A", "null", "Inf", "Unlimited", "∞"])("the capacity %j is no limit", async (cell) => {
    expect((await read(capacity(cell))).lanes).toEqual(["Mill>Elm 1"]);
  });

  test.each(["-1", "-", "#N/A", "$5", "-inf"])("the capacity %j is refused", (cell) =>
    expectRefusal(capacity(cell), /:2: capacity is/),
  );

  test.each(["", "-5", "(5)", "NULL", "unlimited"])("the supply %j is refused", (cell) =>
    expectRefusal(supply(cell), /:2: supply is/),
  );

  test("min may be negative, but not above the capacity", async () => {
    const bounds = (min: string, max: string) => ({
      "lanes.csv": `from,to,cost,min,capacity\nMill,Elm,1,${min},${max}\n`,
    });
    expect(await read(bounds("-5", "-2"))).toMatchObject({
      lanes: ["Mill>Elm 1 min=-5 max=-2"],
      warnings: [expect.stringMatching(/negative min/)],
    });
    expect((await read(bounds("3.0", "3"))).errors).toEqual([]);
    await expectRefusal(bounds("10000000000000001", "1e16"), /min is .*capacity/);
  });

  test("currencies must agree, in cells and headers and across files", async () => {
    expect((await read(cost("$1", "2 USD", "3"))).errors).toEqual([]);
    await expectRefusal(cost("$1", "2 €"), /:3: .*one currency/);
    await expectRefusal(cost("$1", "2 USD", "3 CAD"), /:4: .*one currency/);
    await expectRefusal({ ...cost("£1"), "demands.csv": "id,demand,shortage cost (EUR)\nElm,1,2\n" }, /one currency/);
  });

  test("a bad coordinate only takes the site off the map", async () => {
    const { input, warnings } = await read({ "depots.csv": "id;supply;lat\nMill;1;95\nQuay;2,5;52.520\n" });
    expect([...input.sites.lat].slice(0, 2)).toEqual([Number.NaN, 52.52]);
    expect(warnings).toEqual([expect.stringMatching(/:2: lat is "95"/)]);
  });
});

describe("float noise", () => {
  test.each([
    ["0.30000000000000004", "0.3"],
    ["0.7999999999999999", "0.8"],
    ["99.9999999999999", "100"],
    ["0.0999999999999943", "0.1"],
    ["123456789.12000002", "123456789.12"],
    ["1.0000000000000002", "1"],
    ["0.009999999999999998", "0.01"],
    ["5.55e-17", "0"],
    ["-1.13686837721616E-13", "0"],
  ])("the quantity %s is %s, with a note", async (cell, value) => {
    const { depots, notes } = await read(supply(cell));
    expect([depots?.[0], notes]).toEqual([`Mill ${value}`, [expect.stringContaining(cell)]]);
  });

  test.each([
    "0.333333333333333",
    "123456789012.001",
    "1000000000000001",
    "1.00000001",
    "0.000000001",
    "0.0000000123456789012345",
  ])("the quantity %s stays", async (cell) => {
    const { depots, notes } = await read(supply(cell));
    expect([depots?.[0], notes]).toEqual([`Mill ${cell}`, []]);
  });
});

describe("1.200", () => {
  test.each([
    ["a later cell", cost("1.200", "2,5"), "1200"],
    ["a later cell", cost("1.200", "2.5"), "1.2"],
    ["a later cell", cost("1,200", "1,000,000"), "1200"],
    ["another file", { ...cost("1.200"), ...supply("2,5") }, "1200"],
    ["the file before the others", { ...cost("1.200", "0.5"), ...supply("2,5") }, "1.2"],
    ["the setting", { ...cost("1,200"), "settings.json": '{"decimal": ","}' }, "1.2"],
    [
      "the setting before the other files",
      { ...cost("1.200"), ...supply("2.5", ","), "settings.json": '{"decimal": ","}' },
      "1200",
    ],
    ["commas as separators", { "lanes.csv": "from,to,cost\nMill,Elm,1.200\n", ...supply("2,5") }, "1.2"],
  ])("is settled by %s (%#)", async (_, files, value) => {
    expect((await read(files)).lanes?.[0]).toBe(`Mill>Elm ${value}`);
  });

  test.each([
    ["nothing settles it", cost("1.200", "1 000")],
    ["it is quoted in a comma-separated file", { "lanes.csv": 'from,to,cost\nMill,Elm,"1,200"\n' }],
    ["it stands beside quoted decimal commas", { "lanes.csv": 'from,to,cost\nMill,Elm,1.200\nMill,Oak,"2,5"\n' }],
    ["the other files disagree", { ...cost("1.200"), ...supply("2,5"), "demands.csv": "id;demand\nElm;0.5\n" }],
    ["the setting contradicts the file", { ...cost("1.200", "2.5"), "settings.json": '{"decimal": ","}' }],
  ])("is asked about when %s", (_, files) =>
    expectRefusal(files, /lanes.csv:2: cost is "1.200".*1200 or 1\.2.*"decimal"/),
  );

  test("a file may not use both marks", () =>
    expectRefusal(cost("2.5", "3,5", "4.5"), /:3: cost is "3,5"; expected a decimal point/));
});

test.each([
  [{}, ",", "."],
  [supply("2"), ";", ","],
  [supply("2.5"), ";", "."],
  [supply("2,5", "\t"), "\t", ","],
])("the user's own dialect is known (%#)", async (files, separator, decimal) => {
  expect((await read(files)).input?.ownDialect).toEqual({ separator, decimal, byteOrderMark: true });
});
