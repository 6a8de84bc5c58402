import { describe, expect, test } from "vitest";
import { inputFolder, verify } from "../support/plans.ts";

const deciding = (tables: Parameters<typeof inputFolder>[0], settings: object) => ({
  ...inputFolder(tables),
  "settings.json": JSON.stringify(settings),
});

const tables = {
  depots: "id,supply,fixed_cost\nHull,40,100\nLeeds,40,30\nDerby,40,500",
  demands: "id,demand\nYork,15\nBath,10",
  lanes: `from,to,cost,truck_capacity,truck_cost,fixed_cost,min_load
Hull,York,1,10,20,5,
Hull,Bath,1,10,20,,4
Leeds,York,2,,,,
Leeds,Bath,9,,,7,
Derby,York,1,,,,`,
};
const settings = { decide: ["trucks", "depots", "lanes", "sources"], max_open_depots: 2 };
const input = deciding(tables, settings);
const shipping = (rows: string, open?: string) => ({
  "shipments.csv": `from,to,quantity,trucks\n${rows}`,
  ...(open && { "openings.csv": `site,open\n${open}` }),
});

describe("a broken rule is named", () => {
  const loose = deciding(tables, { ...settings, decide: ["trucks", "depots", "lanes"] });

  test.each([
    [
      shipping("Hull,York,15,1\nHull,Bath,10,1"),
      "lanes.csv:2: lane 1 (Hull to York) carries 15, which takes 2 trucks of 10, but the plan has 1",
    ],
    [
      shipping("Leeds,York,15,\nHull,Bath,3,1\nLeeds,Bath,7,"),
      "lanes.csv:3: lane 2 (Hull to Bath) carries 3, below its min_load of 4",
    ],
    [
      shipping("Leeds,York,15,\nHull,Bath,10,", "Hull,no\nLeeds,yes"),
      "depots.csv:2: Hull sends 10, but the depot is closed",
    ],
    [
      shipping("Leeds,York,15,\nLeeds,Bath,10,", "Leeds,yes\nYork,yes"),
      'openings.csv:3: site is "York", which is no depot with a fixed cost',
    ],
    [
      shipping("Leeds,York,5,\nDerby,York,10,\nHull,Bath,10,"),
      "the plan opens 3 depots, above the max_open_depots of 2",
    ],
  ])("%j", async (plan, reason) => {
    expect(await verify(loose, plan)).toMatchObject({ status: "infeasible", reason });
  });

  test("a customer with two sources", async () => {
    expect(await verify(input, shipping("Hull,York,10,\nLeeds,York,5,\nLeeds,Bath,10,"))).toMatchObject({
      reason:
        "lanes.csv:4: York receives from Hull, and from Leeds on lane 3 (Leeds to York), but may have one source only",
      count: 1,
    });
  });

  test("half a truck", async () => {
    await expect(verify(input, shipping("Hull,York,15,1.5\nHull,Bath,10,1"))).rejects.toThrow(
      'shipments.csv:2: trucks is "1.5"; expected a whole number',
    );
  });

  test("products that overfill their truck together, and stock at a closed depot", async () => {
    const mixed = deciding(
      {
        depots: "id,product,supply,opening_stock,fixed_cost\nHull,rice,9,,1\nHull,oil,9,,\nLeeds,oil,,2,1",
        demands: "id,product,demand\nYork,rice,6\nYork,oil,5",
        lanes: "from,to,truck_capacity,truck_cost\nHull,York,10,20",
      },
      { decide: ["trucks", "depots"] },
    );
    const loaded = (trucks: number) => ({
      "shipments.csv": `from,to,quantity,product,trucks\nHull,York,6,rice,${trucks}\nHull,York,5,oil,0`,
    });
    expect((await verify(mixed, loaded(1))).reason).toContain(
      "carries 11 of all products by size, which takes 2 trucks",
    );
    expect((await verify(mixed, { ...loaded(2), "openings.csv": "site,open\nHull,yes" })).reason).toBe(
      "depots.csv:4: oil at Leeds starts with 2, but the depot is closed",
    );
  });
});
