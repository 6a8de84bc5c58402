/**
 * report.html: one page with no script, no clock and nothing fetched. Every list and every name in it has a limit, which
 * is what bounds the file's size whatever the network's.
 */
import type { Changes } from "../compare/changes.ts";
import type { PlanInput } from "../input/plan-input.ts";
import type { Outcome } from "../planning/plan.ts";
import type { Message } from "../tables/messages/message.ts";
import { VERSION } from "../version.ts";
import { section } from "./blocks.ts";
import { figures } from "./figures.ts";
import { flowPicture } from "./flow-picture.ts";
import { clip } from "./format.ts";
import { type Content, type Html, html } from "./html.ts";
import { limitsWorthRelaxing } from "./limits.ts";
import { sceneOf } from "./map/scene.ts";
import { messageList } from "./message-list.ts";
import { causes, loop } from "./no-plan.ts";
import { dearestCustomers, depotUse, shortages } from "./site-tables.ts";
import { STYLE } from "./style.ts";
import { whatChanged } from "./what-changed.ts";

const LONGEST_HEADLINE = 800;
const LONGEST_TITLE = 80;

/** The part of summary.json that the report shows. */
interface Summary {
  readonly status: Outcome["status"] | "feasible" | "invalid" | "failed";
  readonly headline: string;
  readonly form: string | null;
  readonly unmet_demand: string | null;
  readonly messages: readonly Message[];
  readonly inputs: Readonly<Record<string, { readonly sha256: string }>>;
}

/** A run that ended before it had an outcome has only its summary. */
interface Report {
  /** The network's name. */
  readonly name?: string | undefined;
  readonly summary: Summary;
  readonly input?: PlanInput | undefined;
  readonly outcome?: Outcome | undefined;
  readonly changes?: Changes | undefined;
}

const VERDICTS = {
  optimal: ["good", "Optimal"],
  feasible: ["good", "Feasible"],
  short: ["warning", "Demand goes unmet"],
  infeasible: ["error", "No plan: infeasible"],
  unbounded: ["error", "No plan: unbounded"],
  invalid: ["error", "No plan: invalid input"],
  failed: ["error", "No plan: the run failed"],
} as const;

export async function renderReport(report: Report): Promise<string> {
  const { name, summary, input, outcome } = report;
  const title = name ? `Shipping plan: ${clip(name, LONGEST_TITLE)}` : "Shipping plan";
  const short = ["optimal", "feasible"].includes(summary.status) && Number(summary.unmet_demand) > 0;
  const [tone, verdict] = VERDICTS[short ? "short" : summary.status];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
${STYLE}
</head>
<body>
<main>
<header><div><h1>${title}</h1><span class="tag ${tone}">${verdict}</span></div>
<p class="headline">${clip(summary.headline, LONGEST_HEADLINE)}</p></header>
${input && outcome ? await explanation(input, outcome, report) : messageList(summary.status === "invalid" ? "What to fix" : "What happened", summary.messages)}
${footer(summary)}
</main>
</body>
</html>
`.toString();
}

async function explanation(input: PlanInput, outcome: Outcome, { summary, changes }: Report): Promise<Content> {
  const head = figures(input, outcome);
  const picture = await pictures(input, outcome);
  const causeTexts = new Set(outcome.status === "infeasible" ? outcome.causes.map(({ text }) => text) : []);
  const untold = summary.messages.filter(({ text }) => !causeTexts.has(text) && !summary.headline.includes(text));
  const messages = messageList("Messages", untold);
  switch (outcome.status) {
    case "optimal":
      return [
        head,
        shortages(input, outcome.shipments, "shadow_prices.csv"),
        picture,
        changes && whatChanged(changes),
        html`<div class="pair">${limitsWorthRelaxing(input, outcome)}${dearestCustomers(input, outcome)}</div>`,
        depotUse(input, outcome.shipments),
        messages,
      ];
    case "infeasible":
      return [head, causes(input, outcome), shortages(input, outcome.partial, "bottlenecks.csv"), picture, messages];
    case "unbounded":
      return [head, loop(input, outcome), picture, messages];
  }
}

/** The map where there are coordinates, and the ribbons where the map would miss most of the plan. */
async function pictures(input: PlanInput, outcome: Outcome): Promise<Content> {
  const scene = sceneOf(input, outcome);
  const title = {
    optimal: "The plan on the map",
    infeasible: "The most that can be delivered",
    unbounded: "Where the loop is",
  };
  const map =
    scene && section("map", title[outcome.status], false, await (await import("./map/draw-map.ts")).drawMap(scene));
  if (scene?.representative || outcome.status === "unbounded") return map;
  return outcome.status === "optimal"
    ? [flowPicture(input, outcome.shipments, "Who supplies whom", "shipments.csv"), map]
    : [flowPicture(input, outcome.partial, title.infeasible, "shipments.partial.csv"), map];
}

function footer({ form, inputs }: Summary): Html {
  const files = Object.entries(inputs).map(([file, { sha256 }]) => `${clip(file)} ${sha256.slice(0, 12)}`);
  return html`<footer><p>Laneflow ${VERSION}${form !== null && `, form ${form}`}. Quantities and money are in the input's own units,
rounded here and exact in the CSV files.</p>${files.length > 0 && html`<p>Inputs by SHA-256: ${files.join(" · ")}</p>`}</footer>`;
}
