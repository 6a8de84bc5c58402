/** Who supplies whom, as ribbons between two columns of names: the picture for a network without coordinates. */

import { marked, type Overview } from "../overview.ts";
import { footnote, section } from "../page/blocks.ts";
import { quantity } from "../page/format.ts";
import { type Content, type Html, html } from "../page/html.ts";
import { type Groups, groupFlows, movesTo, SENDERS } from "./groups.ts";

/** In pixels: the height of all ribbons together, the least room for a name, and the gap between rows. */
const RIBBONS = 300;
const ROW = 18;
const GAP = 6;

/** A site's row in one of the columns. */
interface Row {
  readonly label: Content;
  readonly units: number;
  readonly colour: string;
}

export function flowPicture(overview: Overview, title: string): Content {
  const { ids } = overview.input.sites;
  const isCustomer = marked(overview.customers.site, ids.length);
  const toCustomers = groupFlows(ids, movesTo(overview, isCustomer, 1), "customer");
  const toDepots = groupFlows(ids, movesTo(overview, isCustomer, 0), "depot");
  if (!toCustomers && !toDepots) return false;
  const colours = new Map<number, number>();
  return section(
    "flows",
    title,
    "A ribbon's width is the quantity shipped. Every shipment is in the picture.",
    toCustomers && [toDepots && html`<h3>To customers</h3>`, leg(overview, toCustomers, colours)],
    toDepots && [html`<h3>Between depots</h3>`, leg(overview, toDepots, colours)],
    (toCustomers?.grouped || toDepots?.grouped) &&
      footnote(
        "Senders are in order of volume. Receivers that are not named are grouped by the row on the left that sends their largest load.",
      ),
  );
}

function leg({ carried }: Overview, { senders, receivers }: Groups, colours: Map<number, number>): Html {
  // Each receiver sits by the mean rank of its senders, so that few ribbons cross.
  const meanRank = (ribbons: Float64Array): number => sum(ribbons.map((units, i) => units * i)) / sum(ribbons);
  const ordered = [...receivers].sort((a, b) => meanRank(a.from) - meanRank(b.from));
  const row = (text: Content, units: number, colour: string): Row => {
    return { label: html`<span>${text}</span><b>${quantity(carried.decimal(units))}</b>`, units, colour };
  };
  assignColours(
    colours,
    senders.flatMap(({ site }) => site ?? []),
  );
  return draw(
    senders.map(({ label, site }, i) =>
      row(label, sum(ordered.map(({ from }) => from[i])), `c${site === undefined ? SENDERS : colours.get(site)}`),
    ),
    ordered.map(({ label, from }) => row(label, sum(from), "")),
    ordered.map(({ from }) => from),
  );
}

/** A sender keeps the colour that it had in an earlier picture. */
function assignColours(colours: Map<number, number>, senders: readonly number[]): void {
  const taken = new Set(senders.map((site) => colours.get(site)));
  const free = [...Array(SENDERS).keys()].filter((colour) => !taken.has(colour));
  for (const site of senders) if (!colours.has(site)) colours.set(site, free.shift() ?? SENDERS);
}

/** Only the ribbons stretch with the page; the names are ordinary text beside them. `ribbons` is by right, then left. */
function draw(left: readonly Row[], right: readonly Row[], ribbons: readonly Float64Array[]): Html {
  const rows = Math.max(left.length, right.length);
  const scale = Math.min(RIBBONS, 44 * rows) / sum(left.map(({ units }) => units));
  const room = ({ units }: Row): number => Math.max(units * scale, ROW);
  const height = Math.ceil(Math.max(sum(left.map(room)), sum(right.map(room))) + GAP * rows);

  const stack = (column: readonly Row[]): { labels: Html[]; tops: number[] } => {
    const margin = (height - sum(column.map(room))) / column.length;
    const tops: number[] = [];
    let y = 0;
    const labels = column.map((row) => {
      const thickness = row.units * scale;
      const slot = room(row) + margin;
      tops.push(y + (slot - thickness) / 2);
      y += slot;
      const node = html`<i class="${row.colour}" style="height:${Math.max(thickness, 1).toFixed(1)}px"></i>`;
      return html`<li style="height:${slot.toFixed(2)}px">${row.label}${node}</li>`;
    });
    return { labels, tops };
  };
  const from = stack(left);
  const to = stack(right);

  const paths = left.flatMap(({ colour }, i) =>
    ribbons.map((bySender, j) => {
      if (bySender[i] === 0) return false;
      const thickness = bySender[i] * scale;
      const [a, b] = [from.tops[i], to.tops[j]].map((y) => y.toFixed(1));
      const [c, d] = [to.tops[j], from.tops[i]].map((y) => (y + Math.max(thickness, 1)).toFixed(1));
      from.tops[i] += thickness;
      to.tops[j] += thickness;
      return html`<path class="${colour}" d="M0 ${a}C50 ${a} 50 ${b} 100 ${b}V${c}C50 ${c} 50 ${d} 0 ${d}Z"/>`;
    }),
  );
  return html`<div class="ribbons"><ul aria-label="From">${from.labels}</ul>
<svg viewBox="0 0 100 ${height}" height="${height}" preserveAspectRatio="none" role="img" aria-label="Shipments between the two columns">${paths}</svg>
<ul aria-label="To">${to.labels}</ul></div>`;
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
