/** Why there is no plan. */
import type { PlanInput } from "../input/plan-input.ts";
import type { Bottleneck, Cause, InfeasiblePlan, UnboundedPlan } from "../planning/plan.ts";
import { ZERO } from "../tables/numbers/decimal.ts";
import { footnote, laneCell, leftOut, name, section, table } from "./blocks.ts";
import { clip, count, quantity, rate } from "./format.ts";
import { type Html, html } from "./html.ts";

const CAUSES = 8;
const ROWS_OF_A_ROLE = 6;
const LOOP_LANES = 40;
const LONGEST_CAUSE = 800;

const KIND: Readonly<Record<Bottleneck["kind"], string>> = {
  demand: "Demand",
  supply: "Stock",
  throughput: "Throughput",
  min_supply: "Least supply",
  opening_stock: "Opening stock",
  storage: "Storage",
  min_stock: "Least stock",
  capacity: "Lane capacity",
  min: "Lane minimum",
};

export function causes(input: PlanInput, plan: InfeasiblePlan): Html {
  const shown = plan.causes.slice(0, CAUSES);
  return section(
    "causes",
    "What stands in the way",
    "Raise a limit or lower a need in each cause, then plan again.",
    shown.map((item) => cause(input, item)),
    leftOut(shown.length, plan.causes.length, "causes, the largest first", "bottlenecks.csv"),
  );
}

function cause(input: PlanInput, { text, bottlenecks }: Cause): Html {
  const rows = (["needs", "limits"] as const).flatMap((wanted) => {
    return bottlenecks.filter(({ role }) => role === wanted).slice(0, ROWS_OF_A_ROLE);
  });
  const place = ({ kind, index }: Bottleneck): Html =>
    kind === "capacity" || kind === "min" ? laneCell(input, index) : name(input.sites.ids[index]);
  return html`<article class="cause"><h3>${clip(text, LONGEST_CAUSE)}</h3>
${table(rows, [
  { title: "Where", cell: place },
  { title: "What", cell: ({ kind }) => KIND[kind] },
  { title: "Needs", kind: "number", cell: (row) => row.role === "needs" && quantity(row.quantity) },
  { title: "Allows", kind: "number", cell: (row) => row.role === "limits" && quantity(row.quantity) },
  { title: "Short", kind: "extra", cell: ({ short }) => short && short.units > 0n && html`<b>${quantity(short)}</b>` },
])}${leftOut(rows.length, bottlenecks.length, "rows", "bottlenecks.csv")}</article>`;
}

export function loop(input: PlanInput, plan: UnboundedPlan): Html {
  const { lanes, depots } = input;
  const rows = Array.from(plan.loop.subarray(0, LOOP_LANES));
  const handling = (lane: number): string => {
    const row = depots.site.indexOf(lanes.from[lane]);
    return rate((row < 0 ? undefined : depots.handlingCost?.at(row)) ?? ZERO);
  };
  return section(
    "loop",
    "The loop that pays for ever",
    "In the order travelled. None of these lanes has a capacity.",
    table(rows, [
      { title: "Lane", cell: (lane) => laneCell(input, lane) },
      { title: `Line in ${clip(lanes.file)}`, kind: "extra", cell: (lane) => lanes.lineOf(lane) },
      { title: "Cost", kind: "number", cell: (lane) => html`<b>${rate(lanes.cost.at(lane) ?? ZERO)}</b>` },
      depots.handlingCost !== undefined && { title: "Handling", kind: "number", cell: handling },
    ]),
    rows.length < plan.loop.length && footnote(`Showing the first ${rows.length} of ${count(plan.loop.length)} lanes.`),
  );
}
