/** The reasons for which no plan exists, in a planner's words. */

import { plus, type Whole } from "../../exact/whole.ts";
import type { PlanInput } from "../../input/plan-input.ts";
import type { Message } from "../../tables/messages/message.ts";
import { counted, listed } from "../../tables/messages/wording.ts";
import { add, compare, type Decimal } from "../../tables/numbers/decimal.ts";
import type { Model } from "../model.ts";
import { figure, firstFew, laneLabel, siteLabel } from "../names.ts";
import type { Bottleneck, Cause } from "../plan.ts";

const CAUSES_SPELLED_OUT = 10;

/** A deficit needs more than it can get; a surplus gets more than it can pass on. */
export type Side = "deficit" | "surplus";

/** What one of a kind does, and what several do. */
type Verbs = Readonly<Record<Bottleneck["kind"], readonly [string, string]>>;

const DEFICIT_VERBS: Verbs = {
  demand: ["needs", "need"],
  min: ["must carry a minimum of", "must carry a minimum of"],
  supply: ["holds only", "hold only"],
  capacity: ["carries at most", "carry at most"],
  throughput: ["has a throughput of at most", "have a throughput of at most"],
};

const VERBS: Readonly<Record<Side, Verbs>> = {
  deficit: DEFICIT_VERBS,
  surplus: {
    ...DEFICIT_VERBS,
    supply: ["must ship a stock of", "must ship a stock of"],
    demand: ["takes only", "take only"],
  },
};

const NO_LIMITS: Readonly<Record<Side, string>> = {
  deficit: "no lanes lead there from any stock",
  surplus: "no lanes lead from there to any demand",
};

/** `Bath and Wells need 42, but lane rail carries at most 30: 12 short.` */
export function describeCause(input: PlanInput, side: Side, rows: readonly Bottleneck[], amount: Decimal): string {
  const clauses = (role: Bottleneck["role"]): string[] =>
    (["demand", "supply", "min", "capacity", "throughput"] as const).flatMap((kind) => {
      const group = rows.filter((row) => row.role === role && row.kind === kind);
      if (group.length === 0) return [];
      const several = group.length > 1;
      const names =
        kind === "min" || kind === "capacity"
          ? `${several ? "lanes" : "lane"} ${firstFew(group, ({ index }) => laneLabel(input, index))}`
          : firstFew(group, ({ index }) => siteLabel(input, index));
      return `${names} ${VERBS[side][kind][+several]} ${figure(group.map(({ quantity }) => quantity).reduce(add))}`;
    });
  const needs = listed(clauses("needs")) || "A negative capacity forces flow backwards";
  const opening = rows.every(({ role, kind }) => role === "limits" || kind === "min")
    ? needs.replace(/^l/, "L")
    : needs;
  const verdict = side === "deficit" ? "short" : "with nowhere to go";
  return `${opening}, but ${listed(clauses("limits")) || NO_LIMITS[side]}: ${figure(amount)} ${verdict}.`;
}

export function causeMessages(model: Model, causes: readonly Cause[]): Message[] {
  const texts = causes.slice(0, CAUSES_SPELLED_OUT).map(({ text }) => text);
  const others = causes.length - texts.length;
  if (others > 0) texts.push(`bottlenecks.csv lists ${counted(others, "further cause")}.`);
  const mismatch = totalsMismatch(model);
  const messages = [...(mismatch ? [mismatch] : []), ...texts].map((text): Message => ({ severity: "error", text }));
  if (model.input.settings.form === "auto" && causes.some(({ kind }) => kind === "stock")) {
    const text =
      "Demand exceeds supply, so all stock must ship. To let stock stay behind, give the demands a shortage_cost.";
    messages.push({ severity: "note", text });
  }
  return messages;
}

/** What to say when the form cannot fit the totals, whatever the lanes. */
function totalsMismatch({ input, form, supply, demand, mayGoShort }: Model): string | undefined {
  let required: Whole = 0;
  for (let row = 0; row < demand.length; row++) if (!mayGoShort[row]) required = plus(required, demand.get(row));
  const [stock, wanted] = [supply.decimal(supply.sum()), demand.decimal(demand.sum())];
  if (form !== "leq" && compare(stock, wanted) > 0) {
    return `Form ${form} ships all stock, but supply is ${figure(stock)} and demand only ${figure(wanted)}. Form leq (or auto) lets stock remain.`;
  }
  if (required <= supply.sum()) return undefined;
  const totals = `${figure(demand.decimal(required))} and supply only ${figure(stock)}`;
  if (!mayGoShort.includes(1) && input.settings.form !== "auto") {
    return `Form ${form} meets all demand, but demand is ${totals}. Form geq (or auto) lets demand go short.`;
  }
  return `Demand without a shortage_cost must be met, but it is ${totals}. Give it a shortage_cost, or use form geq.`;
}
