/** What summary.json says of an outcome. */
import type { PlanInput } from "../input/plan-input.ts";
import { figure } from "../planning/names.ts";
import type { Outcome, Shipments } from "../planning/plan.ts";
import { formatMessage, type Message } from "../tables/messages/message.ts";
import { counted } from "../tables/messages/wording.ts";
import { formatDecimal } from "../tables/numbers/decimal.ts";
import type { Summary } from "./summary.ts";

/** A summary without its files. */
export type Verdict = Omit<Summary, "inputs" | "outputs">;

export function summarizeOutcome(input: PlanInput, outcome: Outcome, inputMessages: readonly Message[]): Verdict {
  const plan = outcome.status === "optimal" ? outcome : undefined;
  const shipments = outcome.status === "infeasible" ? outcome.partial : plan?.shipments;
  return {
    format: 1,
    status: outcome.status,
    headline: headline(outcome),
    form: outcome.form,
    requested_form: input.settings.form,
    total_cost: plan ? formatDecimal(plan.shipments.costs.total) : null,
    unmet_demand: shipments ? formatDecimal(shipments.totalUnmet) : null,
    ...(plan?.roundedTo !== undefined && { cost_rounding: { places: plan.roundedTo, error_bound: "0" } }),
    messages: [...outcome.messages, ...inputMessages],
  };
}

/** For a run that came to no outcome. The first error among `messages` is the reason. */
export function summarizeRefusal(status: "invalid" | "failed", messages: readonly Message[]): Verdict {
  const first = messages.find(({ severity }) => severity === "error");
  const opening = status === "invalid" ? "No plan, because the input has faults." : "No plan, because the run failed.";
  const headline = first ? `${opening} ${formatMessage(first)}` : opening;
  return { format: 1, status, headline, form: null, total_cost: null, unmet_demand: null, messages };
}

function headline(outcome: Outcome): string {
  switch (outcome.status) {
    case "optimal": {
      const { costs, totalDemand, totalUnmet } = outcome.shipments;
      const plan = `costs ${figure(costs.total)} and ${extent(outcome.shipments)}`;
      return totalUnmet.units === 0n
        ? `The optimal plan ${plan}. It meets all demand (${figure(totalDemand)}).`
        : `Unmet demand: ${figure(totalUnmet)} of ${figure(totalDemand)}. The optimal plan ${plan}.`;
    }
    case "infeasible": {
      const { length } = outcome.causes;
      const more = length > 1 ? ` There are ${counted(length, "cause")} in all.` : "";
      return `No plan is feasible. ${outcome.messages[0].text}${more}`;
    }
    case "unbounded":
      return `No plan is cheapest. ${formatMessage(outcome.messages[0])}`;
  }
}

/** `uses 12 lanes`, or `makes 96 shipments of 3 products over 6 periods`. */
function extent({ usedLanes, rows: { products, periods } }: Shipments): string {
  if (!products && !periods) return `uses ${counted(usedLanes.length, "lane")}`;
  const of = products ? ` of ${counted(products.ids.length, "product")}` : "";
  const over = periods ? ` over ${counted(periods.labels.length, "period")}` : "";
  return `makes ${counted(usedLanes.length, "shipment")}${of}${over}`;
}
