/** The columns of a loading list, which the table of shipments has too. */
import { type Amounts, isLarge } from "../../exact/amounts.ts";
import { laneId } from "../../planning/names.ts";
import type { Shipments } from "../../planning/plan.ts";
import { multiply, ZERO } from "../../tables/numbers/decimal.ts";
import { clip, inFull, money, negated, quantity, rate } from "../page/format.ts";
import { type Content, type Html, html } from "../page/html.ts";

/** Longer than elsewhere, since a truck is sent by it. */
const LONGEST_NAME = 120;
const MOST_PLACES = 18;
/** In a plan with more shipments than these, such columns give way to more rows. */
const WITH_CARRIED = 5_000;
const WITH_COST = 20_000;
const CARRIED = 2;

export interface ListColumn {
  readonly title: string;
  /** For a row of `Shipments.rows.lanes`. */
  readonly cell: (lane: number) => Content;
  /** Text is searched. Money is left off a printed loading list. */
  readonly kind: "text" | "period" | "quantity" | "money";
  /** Whether a phone leaves it out. */
  readonly extra?: boolean;
}

/** A lane that runs backwards is listed the way that it is driven. */
export function senderOf({ rows: { lanes }, quantity }: Shipments, lane: number): number {
  return (quantity.units[lane] < 0 ? lanes.to : lanes.from)[lane];
}

export function listName(text: string): string {
  return clip(text, LONGEST_NAME);
}

export function listColumns({ rows, quantity: moved, unitCost, arrives, usedLanes }: Shipments): ListColumn[] {
  const { sites, lanes, products, periods } = rows;
  const sign = (lane: number): number => Math.sign(moved.units[lane]);
  const receiver = (lane: number): number => (sign(lane) < 0 ? lanes.from : lanes.to)[lane];
  const carried = lanes.carried.slice(0, usedLanes.length <= WITH_CARRIED ? CARRIED : 0);
  const columns: (ListColumn | false | undefined)[] = [
    { title: "To", kind: "text", cell: (lane) => listName(sites.ids[receiver(lane)]) },
    products && { title: "Product", kind: "text", cell: (lane) => listName(products.ids[lanes.product?.[lane] ?? 0]) },
    periods &&
      arrives?.some((period, lane) => period !== lanes.period?.[lane]) && {
        title: "Arrives",
        kind: "period",
        extra: true,
        cell: (lane) => clip(periods.labels[arrives[lane]]),
      },
    { title: "Lane", kind: "text", extra: true, cell: (lane) => clip(laneId(lanes, lane)) },
    ...carried.map(
      ({ name, cells }): ListColumn => ({
        title: clip(name),
        kind: "text",
        extra: true,
        cell: (lane) => clip(cells.at(lane)),
      }),
    ),
    { title: "Quantity", kind: "quantity", cell: (lane) => exact(moved, lane, sign(lane), 0) },
    { title: "Rate", kind: "money", extra: true, cell: (lane) => exact(unitCost, lane, sign(lane), 2) },
    usedLanes.length <= WITH_COST && {
      title: "Freight",
      kind: "money",
      extra: true,
      cell: (lane) => money(multiply(moved.at(lane) ?? ZERO, unitCost.at(lane) ?? ZERO)),
    },
  ];
  return columns.filter((column) => !!column);
}

/** With every digit, unless there are too many to read. */
function exact(column: Amounts, row: number, sign: number, fewest: number): string {
  const units = column.units[row];
  if (!isLarge(units) && column.places <= MOST_PLACES) return inFull(sign * units, column.places, fewest);
  const value = column.at(row) ?? ZERO;
  return (fewest > 0 ? rate : quantity)(sign < 0 ? negated(value) : value);
}

/** The cells have no classes, to save room. These rules find them from the right, where all the tables agree. */
export function columnStyle(columns: readonly ListColumn[]): Html {
  const rule = (test: (column: ListColumn) => boolean | undefined, within: string, style: string): Content =>
    columns.map(
      (column, i) => !!test(column) && html`${within} tr > :nth-last-child(${columns.length - i}) { ${style} } `,
    );
  return html`<style>${rule(({ kind }) => kind === "quantity" || kind === "money", ".rows", "text-align: right; white-space: nowrap;")}
${rule(({ kind }) => kind === "quantity", ".rows tbody", "font-weight: 600;")}
@media screen and (max-width: 700px) { ${rule(({ extra }) => extra, ".rows", "display: none;")}}
@media print { ${rule(({ kind }) => kind === "money", ".list", "display: none;")}}</style>`;
}
