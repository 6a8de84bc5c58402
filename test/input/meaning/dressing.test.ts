/** One network, dressed as people's files dress it, gets its own plan, or else a warning or a refusal. */
import { expect, test } from "vitest";
import { type Random, seeded } from "../../support/random.ts";
import { sized } from "../../support/sized.ts";
import { outcome, run, type Tables, verdictOn } from "./network.ts";

type Row = Record<string, string | number>;
interface Network {
  depots: Row[];
  demands: Row[];
  lanes: Row[];
  /** From a column's key to its header, by table. */
  headers: Record<"depots" | "demands" | "lanes", Record<string, string>>;
  settings: Record<string, object>;
}
type Dress = (network: Network, random: Random) => void;

const TABLES = ["depots", "demands", "lanes"] as const;

/** Feasible, with a lane for every pair, and with stock tight enough for every figure to matter. */
function bare(random: Random): Network {
  const demands = ["Elm", "Oak", "Ash", "Yew"]
    .slice(0, random.int(2, 4))
    .map((id) => ({ id, demand: 2 * random.int(5, 30) }));
  const names = ["Mill", "Quay", "Yard"].slice(0, random.int(2, 3));
  const share = Math.ceil(demands.reduce((sum, { demand }) => sum + demand, 0) / names.length);
  const depots = names.map((id) => ({ id, supply: share + random.int(1, 20) }));
  // No two alike, since one high price all down the diagonal is rightly in doubt.
  const costs = random.shuffle(Array.from({ length: 40 }, (_, index) => 11 + index));
  const lanes = depots.flatMap((from) => demands.map((to) => ({ from: from.id, to: to.id, cost: costs.pop() })));
  return { depots, demands, lanes, headers: { depots: {}, demands: {}, lanes: {} }, settings: {} };
}

function csv(rows: Row[], headers: Record<string, string>, random: Random): string {
  const keys = random.shuffle([...new Set(rows.flatMap(Object.keys))]);
  const lines = rows.map((row) => keys.map((key) => row[key] ?? ""));
  return [keys.map((key) => headers[key] ?? key), ...lines].map((cells) => cells.join(",")).join("\n");
}

function tablesOf(network: Network, random: Random): Tables {
  return {
    ...Object.fromEntries(TABLES.map((name) => [name, csv(network[name], network.headers[name], random)])),
    settings: network.settings,
  };
}

/** Adds a tempting row to a table, and a column that switches it off. */
const switchedOff =
  (words: string[][]): Dress =>
  (network, random) => {
    const [header, off, on] = random.pick(words);
    const table = random.pick(TABLES);
    const [depot, demand, lane] = TABLES.map((name) => random.pick(network[name]));
    for (const row of network[table]) row[header] = on;
    if (table === "depots")
      network.lanes.push(
        ...network.lanes.filter(({ from }) => from === depot.id).map((row) => ({ ...row, from: "Old", cost: 1 })),
      );
    network[table].push({
      ...{ depots: { ...depot, id: "Old" }, demands: demand, lanes: { ...lane, cost: 1 } }[table],
      [header]: off,
    });
  };

const copied =
  (isChosen: boolean): Dress =>
  (network, random) => {
    const [table, header, kept, other] = random.pick([
      ["demands", "Scenario", "Base", "High"],
      ["demands", "Prognose", "mittel", "hoch"],
      ["demands", "Hali ya soko", "kawaida", "juu"],
      ["depots", "Date", "2026-03-02", "2026-03-01"],
      ["depots", "Päivä", "2.3.2026", "1.3.2026"],
    ] as const);
    const amount = table === "depots" ? "supply" : "demand";
    network[table] = network[table].flatMap((row) => [
      { ...row, [header]: kept },
      { ...row, [header]: other, [amount]: random.int(1, 9) },
    ]);
    if (isChosen) network.settings.only = { [table]: { [header]: kept } };
  };

const repriced =
  (cells: (cost: number, random: Random) => Row, settings?: object): Dress =>
  (network, random) => {
    network.lanes = network.lanes.map(({ cost, ...row }) => ({ ...row, ...cells(cost as number, random) }));
    if (settings) network.settings.columns = { lanes: settings };
  };

/** In the order in which they are put on. Of each group a network wears at most one. `plain` ones must be understood. */
const WARDROBE: { plain: Dress[]; doubtful: Dress[] }[] = [
  {
    plain: [
      (network) => {
        const numbers = new Map(
          [network.depots, network.demands].flatMap((rows) => rows.map(({ id }, index) => [id, index + 1])),
        );
        for (const row of TABLES.flatMap((name) => network[name]))
          for (const key of ["id", "from", "to"]) if (key in row) row[key] = numbers.get(row[key]);
      },
      (network, random) => {
        network.demands = network.demands.flatMap(({ id, demand }) => {
          const part = random.int(1, 9);
          return [part, (demand as number) - part].map((demand, line) => ({ id, demand, Order: `${id}-${line}` }));
        });
      },
    ],
    doubtful: [],
  },
  {
    plain: [
      copied(true),
      switchedOff([
        ["Status", "Cancelled", "Open"],
        ["active", "no", "yes"],
        ["Gesperrt", "x", ""],
        ["Situação", "Bloqueado", "Ativo"],
        ["Decision", "Exclude", "Include"],
      ]),
    ],
    doubtful: [
      copied(false),
      switchedOff([
        ["Hali", "imefungwa", "wazi"],
        ["Status", "9", "1"],
        ["Käytössä", "ei", "kyllä"],
        ["Status", "On hold", "Open"],
      ]),
    ],
  },
  {
    plain: [
      repriced((cost) => ({ km: 4 * cost, "Cost per km": 0.25 })),
      repriced((cost, random) => {
        const load = random.int(20, 33);
        return { "Cost per truck": cost * load, "Pallets per truck": load };
      }),
      repriced((cost) => ({ cost: cost - 0.5, Toll: 0.5 }), { cost: "cost", Toll: "cost" }),
    ],
    doubtful: [
      repriced((cost) => ({ Miles: 4 * cost, Rate: 0.25 })),
      repriced((cost) => ({ cost: cost - 0.5, Dopłata: 0.5 })),
      repriced((cost) => ({ cost: 20 * cost, Per: "truck" })),
      (network) => {
        network.lanes = network.lanes.flatMap((row) => [
          { ...row, "Min Qty": 0, "Max Qty": 499 },
          { ...row, "Min Qty": 500, "Max Qty": 999, cost: 1 },
        ]);
      },
      (network) => {
        network.lanes = network.lanes.flatMap((row) => [
          { ...row, Päättyy: "2027-12-31" },
          { ...row, Päättyy: "2020-12-31", cost: 1 },
        ]);
      },
    ],
  },
  {
    plain: [
      ({ depots, headers }, random) => {
        for (const row of depots) row.capacity = 5000;
        headers.depots.supply = random.pick(["current_stock", "Inventory level", "Ist-Bestand"]);
      },
      ({ headers }, random) => {
        headers.depots = {
          id: random.pick(["dc_name", "", "Lager"]),
          supply: random.pick(["Daily_Capacity", "Existencias"]),
        };
        headers.demands = { id: random.pick(["region", "", "cust"]), demand: random.pick(["Daily_Demand", "Bedarf"]) };
        headers.lanes = random.pick([
          { from: "whs", to: "cust" },
          { from: "Von", to: "Nach" },
          { from: "origen", to: "destino" },
        ]);
      },
      (network, random) => {
        for (const row of network.lanes)
          Object.assign(row, { Carrier: random.pick(["Hale", "Birk"]), Notes: random.pick(["", "call first"]) });
        for (const row of network.depots)
          Object.assign(row, { Manager: random.pick(["Ann", "Bo"]), Postcode: `LS${random.int(1, 9)}` });
      },
    ],
    doubtful: [],
  },
];

test("a dressed network gets its own plan, a warning or a refusal", async () => {
  let [planned, doubted] = [0, 0];
  for (let seed = 1; seed <= sized(60, 1000); seed++) {
    const random = seeded(seed);
    const network = bare(random);
    const { cost } = await outcome(tablesOf(network, random));
    let isPlain = true;
    for (const { plain, doubtful } of WARDROBE) {
      const isDoubtful = doubtful.length > 0 && random.chance(0.25);
      if (isDoubtful || random.chance(0.7)) random.pick(isDoubtful ? doubtful : plain)(network, random);
      isPlain &&= !isDoubtful;
    }
    const tables = tablesOf(network, random);
    const result = await outcome(tables);
    const story = `seed ${seed}\n${Object.values(tables)
      .map((text) => (typeof text === "string" ? text : JSON.stringify(text)))
      .join("\n\n")}`;
    if (isPlain) expect(result.loud, story).toEqual([]);
    if (result.loud.length > 0) doubted++;
    else {
      expect(result.cost, story).toBe(cost);
      expect(await verdictOn(tables, (await run(tables)).files), story).toEqual(["optimal", "own prices", cost]);
      planned++;
    }
  }
  expect(Math.min(planned, doubted)).toBeGreaterThan(10);
}, 600_000);
