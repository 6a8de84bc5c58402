/** What planning gives back, in the planner's nouns. Rows are those of the `PlanInput`, held column by column. */

import type { Amounts } from "../exact/amounts.ts";
import type { Form } from "../flow/index.ts";
import type { Message } from "../tables/messages/message.ts";
import type { Decimal } from "../tables/numbers/decimal.ts";

/** With the costs as written. `total` is the sum of the others. */
export interface Costs {
  readonly total: Decimal;
  readonly lanes: Decimal;
  readonly stock: Decimal;
  readonly handling: Decimal;
  readonly shortage: Decimal;
}

/** What moves, and what that comes to. */
export interface Shipments {
  /** By lane. `unitCost` is the lane's cost as written. */
  readonly quantity: Amounts;
  readonly unitCost: Amounts;
  /** The lanes whose quantity is not zero, in input order. */
  readonly usedLanes: Int32Array;
  /** By depot row: how much of its own stock is used, and how much leaves it on lanes. */
  readonly drawn: Amounts;
  readonly sent: Amounts;
  /** By demand row. */
  readonly unmet: Amounts;
  readonly totalSupply: Decimal;
  readonly totalDemand: Decimal;
  readonly totalUnmet: Decimal;
  readonly costs: Costs;
}

export type PriceKind = "supply" | "demand" | "throughput";

/** The rows of shadow_prices.csv of one kind. Supply and demand rows are the input's depot and demand rows. */
export interface PriceTable {
  readonly kind: PriceKind;
  readonly site: Int32Array;
  readonly quantity: Amounts;
  readonly used: Amounts;
  readonly slack: Amounts;
  readonly shadowPrice: Amounts;
  readonly potential: Amounts;
  /** A rate is empty where the change is impossible; its range is then empty too, and Infinity for no limit. */
  readonly oneMore: Amounts;
  readonly moreHoldsFor: Amounts;
  readonly oneLess: Amounts;
  readonly lessHoldsFor: Amounts;
}

export type Binding = "min" | "capacity" | "";

export interface LanePrices {
  /** By lane. Negative at a capacity that is worth raising, positive at a minimum that is worth lowering. */
  readonly reducedCost: Amounts;
  binding(lane: number): Binding;
}

/** One row of bottlenecks.csv: a quantity in the input that has a part in a cause. */
export interface Bottleneck {
  /** The input column that holds it. */
  readonly kind: "demand" | "supply" | "throughput" | "capacity" | "min";
  /** `needs` asks for flow; `limits` holds it back. */
  readonly role: "needs" | "limits";
  /** A lane for `capacity` and `min`, otherwise a site. */
  readonly index: number;
  readonly quantity: Decimal;
  /** How much of a `needs` quantity the partial plan leaves undone. */
  readonly short: Decimal | undefined;
}

/** One reason for which no plan exists, whatever is done about the rest of the network. */
export interface Cause {
  /** What cannot be done: meet demand, ship all stock, or keep lane minimums. */
  readonly kind: "demand" | "stock" | "minimum";
  /** By how much. */
  readonly amount: Decimal;
  /** In a sentence or two, naming only the first few sites and lanes. */
  readonly text: string;
  /** Needs first, then limits; the largest first within each. */
  readonly bottlenecks: readonly Bottleneck[];
}

interface Solved {
  readonly form: Form;
  /** What planning has to say; the reader's messages are not among them. */
  readonly messages: readonly Message[];
}

export interface OptimalPlan extends Solved {
  readonly status: "optimal";
  readonly shipments: Shipments;
  readonly prices: Readonly<Record<PriceKind, PriceTable>>;
  readonly lanePrices: LanePrices;
  /** The decimal places of the prices, where they are fewer than those of the costs. The plan is exact regardless. */
  readonly roundedTo: number | undefined;
}

export interface InfeasiblePlan extends Solved {
  readonly status: "infeasible";
  /** Never empty. Minimums come first, then the largest. */
  readonly causes: readonly Cause[];
  /** The cheapest of the plans that deliver most. */
  readonly partial: Shipments;
}

export interface UnboundedPlan extends Solved {
  readonly status: "unbounded";
  /** Lanes in the order travelled. */
  readonly loop: Int32Array;
  /** What each unit sent round the loop earns; positive. */
  readonly gainPerUnit: Decimal;
}

export type Outcome = OptimalPlan | InfeasiblePlan | UnboundedPlan;
