import { describe, expect, test } from "vitest";
import { editDistance } from "../../src/input/spelling.ts";
import { expectRefusal, read } from "./read.ts";

const network = (depot: string, from: string) => ({
  "depots.csv": `id,supply\n${depot},5\n`,
  "lanes.csv": `from,to,cost\n${from},Elm,1\n`,
});

describe("ids", () => {
  test("are text", async () => {
    const result = await read({
      "depots.csv": "id,supply\n007,1\n7,2\n__proto__,3\nNULL,4\n",
      "lanes.csv": "from,to,cost\n7,007,1\n__proto__,NULL,1\n",
    });
    expect(result).toMatchObject({
      depots: ["007 1", "7 2", "__proto__ 3", "NULL 4"],
      lanes: ["7>007 1", "__proto__>NULL 1"],
    });
  });

  test.each([
    ["Du\u0308ren", "Düren"],
    ["\u00a0Le\u00a0Havre\u200b", "Le Havre"],
    ['="007"', "007"],
  ])("%j is %j, in either file", async (odd, id) => {
    for (const files of [network(odd, id), network(id, odd)])
      expect(await read(files)).toMatchObject({ lanes: [`${id}>Elm 1`], messages: [] });
  });

  test.each([
    ["Malmö", "MALMÖ"],
    ["O'Neill Bay", "O’Neill  Bay"],
  ])("%s is matched by %s, with a note", async (id, written) => {
    expect(await read(network(id, written))).toMatchObject({
      lanes: [`${id}>Elm 1`],
      notes: [expect.stringContaining(`read as "${id}"`)],
    });
  });

  test.each([
    [network("Harbour", "Habrour"), /:2: from is "Habrour".*Did you mean "Harbour"/],
    [network("00420", "420"), /Did you mean "00420"\? .*leading zeros/],
    [network("ab,1\nAB", "Ab"), /could be "ab" or "AB"/],
    [network("Mill", ""), /from is empty/],
    [network(",1\nMill", "Mill"), /depots.csv:2: id is empty/],
    [network("#N/A", "#N/A"), /spreadsheet error/],
    [network("4.01E+12,1\n4.01E+12", "4.01E+12"), /rounded several long ids/],
  ])("unclear id %# is refused", (files, pattern) => expectRefusal(files, pattern));

  test("a broken site file does not make every lane a fault", async () => {
    expect((await read({ "demands.csv": "nothing here" })).errors).toHaveLength(1);
  });

  test("one id in both files is one site", async () => {
    const { input } = await read({ "demands.csv": "id,demand\nElm,1\nOak,1\nMill,4\n" });
    expect([input?.sites.ids.length, input?.demands.site[2]]).toEqual([4, input?.depots.site[0]]);
  });

  test("ids that differ in case are two sites only when lanes name both", async () => {
    const demands = "id,demand\nELM,1\nElm,2\nmill,4\nOak,8\n";
    const merged = await read({ "demands.csv": demands });
    expect(merged).toMatchObject({ demands: ["Elm 3", "Mill 4", "Oak 8"], lanes: ["Mill>Elm 2", "Quay>Oak 3"] });
    expect(merged.input?.sites.ids).toEqual(["Mill", "Quay", "Elm", "Oak"]);
    const apart = await read({
      "demands.csv": demands,
      "lanes.csv": "from,to,cost\nMill,ELM,1\nMill,Elm,1\nMill,mill,1\n",
    });
    expect(apart).toMatchObject({
      demands: ["ELM 1", "Elm 2", "mill 4", "Oak 8"],
      warnings: [expect.stringMatching(/two sites/)],
    });
  });

  test.each([
    ["kitten", "sitting", 3],
    ["south", "suoth", 1],
    ["", "ab", 2],
    ["abcdef", "uvwxyz", 4],
  ])("%j is from %j by %i, up to a limit of 3", (a, b, edits) => {
    expect([editDistance(a, b, 3), editDistance(b, a, 3)]).toEqual([edits, edits]);
  });
});

describe("repeated ids", () => {
  test("are summed exactly, with their other terms counted once", async () => {
    const { depots, notes, input } = await read({
      "depots.csv": "id,supply,throughput,lat\nMill,0.1,50,\nMill,0.2,50.0,53.8\nQuay,4,,\n",
    });
    expect(depots).toEqual(["Mill 0.3 through=50", "Quay 4"]);
    expect([input?.depots.lineOf(1), input?.sites.lat?.[0]]).toEqual([4, 53.8]);
    expect(notes).toEqual([expect.stringMatching(/"Mill" has several rows/)]);
  });

  test.each([
    ["shortage_cost", "5", "6"],
    ["shortage_cost", "5", ""],
    ["lat", "39.8", "42.1"],
  ])("are refused when %s is %j and %j", (column, a, b) =>
    expectRefusal(
      { "demands.csv": `id,demand,${column}\nElm,1,${a}\nOak,1,\nElm,1,${b}\n` },
      /demands.csv:4: .*"Elm" has .* on line 2/,
    ),
  );
});

test("a site whose row has too many cells is one fault, not one more for its lanes", async () => {
  const { errors } = await read({ "depots.csv": "id,supply\nMill,1,500\nQuay,40\n" });
  expect(errors).toEqual([expect.stringMatching(/^depots.csv:2: the row has 3 cells/)]);
});

test("an id that was exported as a decimal number is explained as that", () =>
  expectRefusal(
    { "depots.csv": "id,supply\n410,70\n", "lanes.csv": "from,to,cost\n410.0,Elm,2\n" },
    /Did you mean "410"\? Spreadsheets may add or drop a final \.0/,
  ));
