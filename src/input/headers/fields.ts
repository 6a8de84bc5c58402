/** The columns of the tables, and the headers that stand for them. */
import type { TableName } from "../files/file-names.ts";

/** What a field's cells hold. A `key` is a product or a period, a `flag` yes or no, and a `limit` a quantity that may be left open. */
type FieldKind = "site" | "label" | "key" | "flag" | "quantity" | "limit" | "money" | "coordinate";

export interface Field {
  readonly name: string;
  readonly kind: FieldKind;
  readonly required: boolean;
  /** A required column may be absent when this field has one. */
  readonly unless?: string;
  /** Found only by a setting or by inference, since a column of its name may hold anything. */
  readonly needsEvidence?: boolean;
  /** The cells of a required column may be empty. */
  readonly mayBeEmpty?: boolean;
  /** Other headers, as `headerKey` gives them, best first. Headers in one group are equally good. */
  readonly synonyms: readonly (readonly string[])[];
  /** Words that, in a header nothing else explains, suggest that this field was meant. */
  readonly hints?: readonly string[];
  /** Headers that can only be this field cut short or in another language, which count as near misses. */
  readonly lookalikes?: RegExp;
}

/** Each of `words`, followed by each of `endings`; a leading space makes one ending empty. */
function joined(words: string, endings: string): string[] {
  return words.split(" ").flatMap((word) => endings.split(" ").map((ending) => word + ending));
}

const keys = (words: string): string[] => words.split(" ");

/** A code identifies a site better than a bare noun does, and a noun better than a name. */
function siteHeaders(nouns: string): string[][] {
  return [joined(nouns, "id code no nr number"), keys(nouns), joined(nouns, "name")];
}

const DEPOT_NOUNS = "depot warehouse plant dc factory supplier source origin facility";
const CUSTOMER_NOUNS = "customer shipto store client destination consignee market";
const PLACE_NOUNS = "site location node";

function siteId(own: string, other: string): Field {
  const [codes, nouns, names] = siteHeaders(own);
  const synonyms = [
    codes,
    nouns,
    ...siteHeaders(PLACE_NOUNS),
    names,
    ["code"],
    ["name"],
    ...siteHeaders(other),
    ["city"],
  ];
  return { name: "id", kind: "site", required: true, synonyms };
}

function laneEnd(name: "from" | "to", ends: string, nouns: string): Field {
  const qualified = joined(ends, `${PLACE_NOUNS} depot warehouse plant dc customer store`).join(" ");
  const synonyms = [...siteHeaders(`${ends} ${qualified}`), joined(ends, "city"), ...siteHeaders(nouns)];
  return { name, kind: "site", required: true, synonyms };
}

const AMOUNT = "quantity qty units amount volume";
const PER_UNIT = "cost rate price unitcost unitrate unitprice";

const COORDINATES: readonly Field[] = [
  { name: "lat", kind: "coordinate", required: false, synonyms: [["latitude"]] },
  { name: "lon", kind: "coordinate", required: false, synonyms: [keys("longitude lng long")] },
];

function byEvidence(name: string, kind: FieldKind): Field {
  return { name, kind, required: false, needsEvidence: true, synonyms: [] };
}

const ACTIVE = byEvidence("active", "flag");

/** What a lane's price is made of when there is no cost: the first two multiplied, or the others divided. */
export const PRICE_PARTS = [
  ["distance", "cost_per_distance"],
  ["truck_cost", "truck_capacity"],
] as const;

export const FIELDS: Readonly<Record<TableName, readonly Field[]>> = {
  depots: [
    siteId(DEPOT_NOUNS, "hub"),
    {
      name: "supply",
      kind: "quantity",
      required: true,
      synonyms: [
        [
          ...joined("onhand stock inventory available supply", " quantity qty"),
          ...joined("quantity qty stock units inventory", "onhand available"),
          ...keys("supplies instock availablestock availablesupply quantity qty"),
        ],
        keys(`${AMOUNT} pallets`),
        ["capacity"],
      ],
    },
    {
      name: "min_supply",
      kind: "quantity",
      required: false,
      synonyms: [joined("min minimum", "supply output production draw")],
    },
    {
      name: "unit_cost",
      kind: "money",
      required: false,
      synonyms: [keys("cost rate unitrate productioncost stockcost supplycost purchasecost")],
      hints: keys("cost price"),
    },
    {
      name: "throughput",
      kind: "limit",
      required: false,
      synonyms: [keys("maxthroughput maximumthroughput throughputlimit throughputcapacity throughputmax thruput")],
      hints: keys("throughput capacity max maximum limit"),
      lookalikes: /^(max)?(thru|throu\w{0,4}|durchsatz)$/,
    },
    {
      name: "handling_cost",
      kind: "money",
      required: false,
      synonyms: [[...joined("handling", " fee rate charge"), "unithandlingcost"]],
      hints: ["handling"],
    },
    ...COORDINATES,
    ACTIVE,
  ],
  demands: [
    siteId(CUSTOMER_NOUNS, "depot warehouse dc plant"),
    {
      name: "demand",
      kind: "quantity",
      required: true,
      synonyms: [
        [
          ...joined("order ordered demand required", "quantity qty"),
          ...joined("quantity qty units", "ordered required"),
          ...keys("demands quantity qty ordered required requirement need forecast"),
        ],
        keys(`${AMOUNT} pallets`),
      ],
    },
    {
      name: "shortage_cost",
      kind: "money",
      required: false,
      synonyms: [
        [
          ...joined("shortage shortfall stockout lostsale lostsales unmet", "cost penalty"),
          ...joined("penalty", " cost"),
        ],
      ],
      hints: keys("shortage shortfall stockout penalty"),
    },
    ...COORDINATES,
    ACTIVE,
  ],
  lanes: [
    laneEnd("from", "from origin source shipfrom orig src", "depot warehouse plant dc supplier"),
    laneEnd("to", "to destination dest shipto target dst", "customer store client consignee"),
    {
      name: "cost",
      kind: "money",
      required: true,
      synonyms: [
        [
          ...keys(`${PER_UNIT} costs tariff freight`),
          ...joined("freight transport transportation shipping lane", "cost rate"),
        ],
      ],
    },
    { name: "id", kind: "label", required: false, synonyms: [...siteHeaders("lane"), joined("route", "id code")] },
    {
      name: "min",
      kind: "quantity",
      required: false,
      synonyms: [
        [
          ...joined("min minimum", " quantity qty flow volume capacity load"),
          ...joined("quantity qty flow volume capacity", "min"),
          ...keys("lower lowerbound"),
        ],
      ],
      hints: keys("min minimum committed commitment"),
      lookalikes: /^(mini|minim|minimo|minima|mindestmenge|minmenge)$/,
    },
    {
      name: "capacity",
      kind: "limit",
      required: false,
      synonyms: [
        [
          ...joined("max maximum", " quantity qty flow volume capacity load"),
          ...joined("quantity qty flow volume capacity", "max limit"),
          ...keys("cap capacities limit lanecapacity upper upperbound"),
        ],
      ],
      hints: keys("capacity cap max maximum limit"),
      lookalikes: /^((max)?[ck]apa([czs]\p{L}{0,7})?|cpcty|cpty|mx|maxi|maxim[oa]?|maxmenge|hoe?chstmenge)$/u,
    },
    ACTIVE,
    byEvidence("two_way", "flag"),
    byEvidence("distance", "quantity"),
    byEvidence("cost_per_distance", "money"),
    byEvidence("truck_cost", "money"),
    byEvidence("truck_capacity", "quantity"),
  ],
  products: [
    {
      name: "id",
      kind: "site",
      required: true,
      synonyms: [
        ["product"],
        joined("product sku item article material", " id code no nr number"),
        keys("productname name"),
      ],
    },
    {
      name: "size",
      kind: "quantity",
      required: false,
      synonyms: [keys("unitsize space room")],
      hints: keys("weight volume cube pallets"),
    },
  ],
};
