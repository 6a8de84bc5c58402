import { describe, expect, test } from "vitest";
import { decide } from "../../src/decisions/decide.ts";
import { readInput } from "../../src/input/read-input.ts";
import { plan } from "../../src/job/plan.ts";
import { formatDecimal } from "../../src/tables/numbers/decimal.ts";
import { filesOf } from "../support/plans.ts";
import { sized } from "../support/sized.ts";
import { randomNetwork, tablesOf } from "./networks.ts";
import { exhaustive } from "./reference.ts";

const CHOICES = ["trucks", "depots", "lanes", "sources"];
const COMBINATIONS = Array.from({ length: 15 }, (_, index) => CHOICES.filter((_, bit) => (index + 1) & (1 << bit)));
const SHAPES = {
  "one product and period": {},
  periods: { periods: 2 },
  products: { products: 2 },
  "products and periods": { products: 2, periods: 2 },
};
const EACH = sized(1, 40);

const folderOf = (tables) => Object.fromEntries(Object.entries(tables).map(([name, text]) => [`${name}.csv`, text]));

describe.each(Object.entries(SHAPES))("with %s", (name, shape) => {
  const seeds = (decided) =>
    Array.from({ length: EACH }, (_, at) => 100_000 * name.length + 1000 * COMBINATIONS.indexOf(decided) + at);

  test.each(COMBINATIONS.map((decided) => [decided.join(" and "), decided]))(
    "deciding %s agrees with exhaustive search",
    async (_, decided) => {
      for (const seed of seeds(decided)) {
        const network = randomNetwork(seed, decided, shape);
        const { tables, settings } = tablesOf(network);
        const best = await exhaustive(network);
        const { summary } = await plan(tables, { settings });
        const label = `seed ${seed}: ${summary.headline}`;
        expect(summary.status, label).toBe(best ? "optimal" : "infeasible");
        if (!best) continue;
        expect(Number(summary.total_cost), label).toBeCloseTo(best.cost, 4);
        expect(summary.lower_bound, label).toBe(summary.total_cost);
        if (network.demands.every(({ shortageCost }) => !shortageCost) && summary.form === "most")
          expect(Number(summary.unmet_demand), label).toBeCloseTo(best.unmet, 5);

        // As if it were too large for HiGHS: the plan is then the flow solver's, and the bound the relaxation's.
        const { input } = await readInput(filesOf(folderOf(tables)), { settings });
        const alone = await decide(input, { mostArcs: 0 }).catch((error) => error);
        if (alone.name === "TooLargeError" && summary.form !== "most") continue;
        if (alone.name === "TooLargeError" && network.lanes.some(({ min }) => min)) continue;
        if (alone.name === "TooLargeError" && network.depots.some(({ opening }) => opening.some(Boolean))) continue;
        expect(alone.status, `${label} ${alone}`).toBe("optimal");
        const [cost, lower] = [alone.shipments.costs.total, alone.bound.lower].map((value) =>
          Number(formatDecimal(value)),
        );
        expect(lower, label).toBeLessThanOrEqual(best.cost + 1e-4);
        if (alone.bound.proved) expect(cost, label).toBeCloseTo(best.cost, 4);
      }
    },
    600_000,
  );
});
