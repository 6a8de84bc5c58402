import { expect, test } from "vitest";
import { readInput } from "../../src/input/read-input.ts";
import { plan } from "../../src/job/library/plan.ts";
import { planNetwork } from "../../src/planning/plan-network.ts";
import { readScenarios } from "../../src/scenarios/read-scenarios.ts";
import { ScenarioInputs } from "../../src/scenarios/scenario-inputs.ts";
import { memoryFile } from "../../src/tables/bytes/source.ts";
import { formatDecimal } from "../../src/tables/numbers/decimal.ts";
import { rowsOf } from "../input/read.ts";
import { seeded } from "../support/random.ts";
import { sized } from "../support/sized.ts";
import { randomScenarios } from "./networks.ts";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);
/** A lane without an id keeps its number in a scenario, and is numbered afresh in an edited file. */
const shipped = (bytes) => bytes && Buffer.from(bytes).toString().replace(/^\d+,/gm, "new,");

test.each([{}, { products: true }, { periods: true }, { products: true, periods: true }])(
  "a scenario gives what planning the edited files does: %j",
  async (options) => {
    for (const seed of seeds(sized(2, 60))) {
      const { tables, edited } = randomScenarios(seeded(seed), 5, options);
      const { files, comparison } = await plan(tables);
      for (const [index, own] of edited.entries()) {
        const alone = await plan(own);
        const { status, total_cost, unmet_demand } = alone.summary;
        expect(comparison[index + 1], `seed ${seed}`).toMatchObject({ status, total_cost, unmet_demand });
        for (const name of ["shipments.csv", "stock.csv"])
          expect(shipped(files[`scenarios/S${index}/${name}`]), `seed ${seed}`).toBe(shipped(alone.files[name]));
      }
    }
  },
);

test("the shortcut gives the input that the reader does, and the base's prices lead to the same cost", async () => {
  let patched = 0;
  for (const seed of seeds(sized(6, 100))) {
    const { scenarios: text, ...tables } = randomScenarios(seeded(seed), 6, { customers: 60 }).tables;
    const settings = { form: seed % 2 ? "auto" : "most" };
    const base = await readInput(
      Object.entries(tables).map(([name, content]) => memoryFile(`${name}.csv`, content)),
      { settings },
    );
    const { scenarios } = await readScenarios(memoryFile("scenarios.csv", text), base.input.settings, ".");
    const [quick, slow] = [await ScenarioInputs.of(base, 0), await ScenarioInputs.of(base)];
    const { start } = planNetwork(base.input);
    for (const scenario of scenarios) {
      const [first, second] = [await quick.read(scenario, {}), await slow.read(scenario, {})];
      patched += +(first.isPatched === true);
      expect(rowsOf(first.input), `seed ${seed}`).toEqual(rowsOf(second.input));
      const result = ({ status, shipments }) => [status, shipments && formatDecimal(shipments.costs.total)];
      expect(result(planNetwork(first.input, { start, unpriced: true })), `seed ${seed}`).toEqual(
        result(planNetwork(second.input)),
      );
    }
  }
  expect(patched).toBeGreaterThan(sized(25, 450));
});
