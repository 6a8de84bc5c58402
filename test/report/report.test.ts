import { expect, test } from "vitest";
import { clip, money, percent, quantity, rate } from "../../src/report/page/format.ts";
import { html } from "../../src/report/page/html.ts";
import { top } from "../../src/report/top.ts";
import { parsePlainDecimal, ZERO } from "../../src/tables/numbers/decimal.ts";
import { randomNetwork, tablesOf } from "../planning/networks.ts";
import { type Folder, filesOf, inputFolder, planFolder, rowsOf } from "../support/plans.ts";
import { seeded } from "../support/random.ts";
import { sized } from "../support/sized.ts";
import { EXAMPLE, OUTCOMES, type Place, star } from "./inputs.ts";

const reportOf = async (input: Folder) => (await planFolder(input)).files["report.html"];

/** A section's table rows, as text. */
function rowsIn(report: string, id: string) {
  const section = report.split(`<section id="${id}">`)[1].split("</section>")[0];
  return [...section.matchAll(/<tr><td.*?<\/tr>/g)].map(([row]) =>
    row
      .replace(/(<[^>]*>\s*)+/g, " ")
      .replace(/ +/g, " ")
      .trim(),
  );
}

test("the example meets all demand, with stocks, throughputs, capacities and a minimum that bind", async () => {
  const { summary, files } = await planFolder(EXAMPLE);
  expect(summary).toMatchObject({ status: "optimal", total_cost: "1413611.75", unmet_demand: "0" });
  expect(summary.messages.filter(({ severity }) => severity !== "note")).toEqual([]);
  const worthRaising = rowsOf(files["shadow_prices.csv"]).filter(
    (row) => Number(row.used) > 0 && Number(row.one_more) < 0,
  );
  expect(new Set(worthRaising.map(({ kind }) => kind))).toEqual(new Set(["supply", "throughput"]));
  const held = rowsOf(files["lane_prices.csv"]).filter((row) => Number(row.quantity) > 0 && row.reduced_cost !== "0");
  expect(new Set(held.map(({ binding }) => binding))).toEqual(new Set(["capacity", "min"]));
});

test("the tables put the largest first, with the plan's own figures", async () => {
  const report = await reportOf(
    inputFolder({
      depots: "id,supply,throughput\nMill,10,\nFarm,50,\nDock,0,3",
      demands: "id,demand\nTown,14\nCity,7",
      lanes:
        "id,from,to,cost,min,capacity\na,Mill,Town,1,,\nb,Farm,Town,6,,\nc,Farm,Dock,1,,\nd,Dock,City,1,,\ne,Farm,City,9,,\nf,Farm,City,7,,1\ng,Farm,Town,7,2,",
    }),
  );
  expect(rowsIn(report, "limits")).toEqual([
    "Dock More throughput 3 7.00 3 more",
    "Mill More stock 10 5.00 2 more",
    "Farm → City More capacity on lane f 1 at most 2.00 not known",
    "Farm → Town A lower minimum on lane g 2 at most 1.00 not known",
  ]);
  expect(rowsIn(report, "customers")).toEqual(["City 7 9.00 39 more", "Town 14 6.00 39 more"]);
  expect(rowsIn(report, "depots")).toEqual(["Farm 11 11 of 50 –", "Mill 10 10 of 10 –", "Dock 3 – 3 of 3"]);
});

test("when stock is short, customers are ranked by the freight paid", async () => {
  const report = await reportOf(
    inputFolder({
      depots: "id,supply\nA,4\nB,6",
      demands: "id,demand\nX,8\nY,5",
      lanes: "from,to,cost\nA,X,1\nB,X,2\nB,Y,3",
    }),
  );
  expect(rowsIn(report, "shortages")).toEqual([
    "Y The stock runs out, and it costs no more to send it elsewhere. 5 2 3",
  ]);
  expect(rowsIn(report, "freight")).toEqual(["Y 5 3.00", "X 8 1.50"]);
});

test("an infeasible plan shows what needs and what limits", async () => {
  const rows = rowsIn(await reportOf(OUTCOMES.infeasible), "causes");
  expect(rows).toContain("London Demand 330 150");
  expect(rows).toContain("Antwerp dock → London Lane ANR-LON Lane capacity 60");
});

test("sites without coordinates are counted, and ribbons are added when the map misses most of the plan", async () => {
  const located: Place[] = [
    ["A", 45, 5],
    ["B", 46, 6],
    ["C", 47, 7],
  ];
  const few = await reportOf(star([...located, ["D", "", ""]]));
  expect(few).toContain("Left off for lack of coordinates: 1 site");
  expect(few).not.toContain('id="flows"');
  expect(await reportOf(star([["D", "", ""], ...located]))).toMatch(/id="flows".*id="map"/s);
});

test("the same input gives the same report", async () => {
  expect(await reportOf(EXAMPLE)).toBe(await reportOf(EXAMPLE));
});

test("every random network has a report, with no figure that is not a number", async () => {
  const statuses = new Set();
  for (let seed = 1; seed <= sized(20, 200) || (statuses.size < 3 && seed <= 200); seed++) {
    const random = seeded(seed);
    const network = randomNetwork(random);
    const place = <Row extends { id: string }>(row: Row) =>
      seed % 2 || row.id === "C1" ? row : { ...row, lat: 9 * Number(row.id[1]), lon: row.id[0] === "D" ? 170 : -100 };
    const input = inputFolder(
      tablesOf({ ...network, depots: network.depots.map(place), demands: network.demands.map(place) }),
    );
    const { summary, files } = await planFolder(input, { settings: { form: network.form } });
    statuses.add(summary.status);
    expect(files["report.html"], `seed ${seed}`).toMatch(/<\/html>/);
    expect(files["report.html"], `seed ${seed}`).not.toMatch(/NaN|Infinity|undefined|\[object/);
  }
  expect(statuses).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
});

test.each([
  ["a continent", 45, 14],
  ["the world", 0, 85],
])("a network that fills every list across %s stays under 2 MB and says what it left out", async (_, lat, reach) => {
  const random = seeded(1);
  // Each of these characters takes five bytes once escaped.
  const name = (kind: string, i: number) => `${kind}${"&".repeat(60)}${i}${"<".repeat(60)}`;
  const at = () =>
    [lat + reach * (2 * random.next() - 1), 2 * reach * (2 * random.next() - 1)].map((n) => n.toFixed(3));
  const rows = (count: number, row: (i: number) => unknown[]) =>
    Array.from({ length: count }, (_, i) => row(i)).join("\n");
  const version = (shift: number) =>
    inputFolder({
      depots: `id,supply,lat,lon\n${rows(500, (i) => [name("D", i), 1e7, at()])}`,
      demands: `id,demand,shortage_cost,lat,lon\n${rows(3000, (i) => [name("C", i), 1000 + i, 99, at()])}`,
      lanes: `id,from,to,cost,capacity\n${rows(3000, (i) => [name("L", i), name("D", (i + shift) % 500), name("C", i), 1, 500 + i])}`,
    });
  const { files } = await planFolder(version(0), { previous: filesOf((await planFolder(version(1))).files) });
  const report = files["report.html"];
  expect(Buffer.byteLength(report)).toBeLessThan(2_000_000);
  for (const list of ["1,200 of 3,000 lanes", "1,800 of 3,500 sites", "20 of 3,000 shortages", "12 of 6,000 changes"]) {
    expect(report).toContain(`Showing ${list}`);
  }
});

test("top agrees with a full sort", () => {
  for (let seed = 1; seed <= 200; seed++) {
    const random = seeded(seed);
    const scores = Array.from({ length: random.int(0, 80) }, () =>
      random.chance(0.2) ? Number.NaN : random.int(-5, 9),
    );
    const limit = random.int(1, 12);
    const sorted = [...scores.keys()].filter((row) => !Number.isNaN(scores[row])).sort((a, b) => scores[b] - scores[a]);
    expect(top(scores.length, limit, (row) => scores[row])).toEqual({
      rows: sorted.slice(0, limit),
      of: sorted.length,
    });
  }
});

test("the html tag escapes everything but markup", () => {
  const markup = html`<p title="${`"'`}">${["<i>", html`<b>${"&\u202e"}</b>`, false, undefined, 0]}</p>`;
  expect(String(markup)).toBe('<p title="&#34;&#39;">&#60;i&#62;<b>&#38;\ufffd</b>0</p>');
});

test.each([
  ["0", "0", "0.00", "0.00"],
  ["1234567.895", "1,234,567.895", "1,234,567.90", "1,234,567.895"],
  ["-999.99999", "−1,000", "−1,000.00", "−1,000.00"],
  ["0.00001234", "0.000012", "0.000012", "0.000012"],
  ["9007199254740993", "9,007,199,254,740,993", "9,007,199,254,740,993.00", "9,007,199,254,740,993.00"],
  [`15${"0".repeat(98)}`, "1.5e99", "1.5e99", "1.5e99"],
])("%s as a quantity, as money and as a rate", (text, ...expected) => {
  expect([quantity, money, rate].map((format) => format(parsePlainDecimal(text) ?? ZERO))).toEqual(expected);
});

test("a share is never rounded to none or to all, and a name is never cut inside a character", () => {
  expect([0, 1e-9, 0.99999, 1].map(percent)).toEqual(["0%", "<0.1%", ">99.9%", "100%"]);
  expect(clip("🚚".repeat(20), 9)).toBe("🚚🚚…🚚");
});
