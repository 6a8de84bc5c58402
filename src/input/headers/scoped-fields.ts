/** The columns that products, periods and decisions add, and which of all the fields are read in a scope. */
import type { TableName } from "../files/file-names.ts";
import { type Decision, hasKeys, type KeyName, type Scope } from "../scope.ts";
import { FIELDS, type Field } from "./fields.ts";

interface ScopedField extends Field {
  /** Read when any of these is in scope. */
  readonly when: readonly (KeyName | Decision)[];
}

function field(name: string, kind: Field["kind"], when: ScopedField["when"], synonyms = "", hints = ""): ScopedField {
  return {
    name,
    kind,
    required: false,
    when,
    synonyms: synonyms ? [synonyms.split(" ")] : [],
    hints: hints.split(" "),
  };
}

const KEYS = [field("product", "key", ["product"]), field("period", "key", ["period"])];
const EITHER = ["product", "period"] as const;

const SCOPED_FIELDS: Readonly<Record<TableName, readonly ScopedField[]>> = {
  depots: [
    ...KEYS,
    field(
      "opening_stock",
      "quantity",
      EITHER,
      "openinginventory openingbalance initialstock initialinventory startingstock startinginventory startstock " +
        "beginninginventory beginningstock anfangsbestand",
      "opening initial starting beginning",
    ),
    field(
      "holding_cost",
      "money",
      EITHER,
      "holding holdingrate unitholdingcost inventoryholdingcost carryingcost inventorycost storagecost lagerkosten",
      "holding carrying",
    ),
    field(
      "storage",
      "limit",
      EITHER,
      "storagecapacity storagelimit maxstorage maxstock maximumstock maxinventory maximuminventory lagerkapazitat",
      "storage",
    ),
    field(
      "min_stock",
      "quantity",
      EITHER,
      "safetystock minimumstock mininventory minimuminventory bufferstock sicherheitsbestand mindestbestand",
      "safety",
    ),
    field("fixed_cost", "money", ["depots"], "fixed fixedcosts fixedcharge fixedoperatingcost openingcost fixkosten"),
  ],
  demands: [
    ...KEYS,
    field(
      "backlog_cost",
      "money",
      ["period"],
      "backlogpenalty backordercost backorderpenalty latecost latepenalty latenesscost",
      "backlog backorder late",
    ),
  ],
  lanes: [
    ...KEYS,
    field("transit", "quantity", ["period"], "transitperiods transittime leadtime leadtimeperiods", "transit lead"),
    field("truck_cost", "money", ["trucks"]),
    field("truck_capacity", "quantity", ["trucks"]),
    field("fixed_cost", "money", ["lanes"], "fixed fixedcosts fixedcharge fixkosten"),
    field("min_load", "quantity", ["lanes"], "minimumload leastload minshipment minimumshipment"),
  ],
  products: [],
};

/** Every field that the `columns` setting may name. */
export function allFields(table: TableName): Field[] {
  return [
    ...FIELDS[table],
    ...SCOPED_FIELDS[table].filter(({ name }) => !FIELDS[table].some((field) => field.name === name)),
  ];
}

/** The added fields come first, since their headers are the more specific: `min_load` is also a synonym of `min`. */
export function fieldsIn(table: TableName, scope: Scope): Field[] {
  const added = SCOPED_FIELDS[table].filter(({ when }) => when.some((part) => scope.has(part)));
  // One row of a depot or lane may say only what differs from another.
  const loosened = (field: Field): Field =>
    hasKeys(scope) && (field.name === "supply" || field.name === "cost")
      ? { ...field, mayBeEmpty: true, ...(field.name === "supply" && { unless: "opening_stock" }) }
      : field;
  const usual = FIELDS[table].filter(({ name }) => !added.some((field) => field.name === name));
  return [...added, ...usual.map(loosened)];
}

/** The fields that would be read in another scope, each with what would turn it on. */
export function fieldsOutside(table: TableName, scope: Scope): ScopedField[] {
  return SCOPED_FIELDS[table].filter(({ kind, when }) => kind !== "key" && !when.some((part) => scope.has(part)));
}
