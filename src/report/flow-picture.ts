/** Who supplies whom, as ribbons between two columns of names: the picture for a network without coordinates. */

import type { PlanInput } from "../input/plan-input.ts";
import type { Shipments } from "../planning/plan.ts";
import { counted } from "../tables/messages/wording.ts";
import { footnote, name, section } from "./blocks.ts";
import { count, percent, quantity } from "./format.ts";
import { type Content, type Html, html } from "./html.ts";
import { ifPositive, top } from "./top.ts";

const RECEIVERS = 24;
/** As many as there are colours in the style sheet; the rest share a grey row. */
const SENDERS = 10;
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

export function flowPicture(input: PlanInput, shipments: Shipments, title: string, file: string): Content {
  const isCustomer = new Uint8Array(input.sites.ids.length);
  for (const site of input.demands.site) isCustomer[site] = 1;
  const colours = new Map<number, number>();
  const toCustomers = leg(input, shipments, (site) => isCustomer[site] === 1, colours, ["customers", file]);
  const toDepots = leg(input, shipments, (site) => isCustomer[site] === 0, colours, ["receiving depots", file]);
  if (!toCustomers && !toDepots) return false;
  return section(
    "flows",
    title,
    "A ribbon's width is the quantity shipped.",
    toCustomers && [toDepots && html`<h3>To customers</h3>`, toCustomers],
    toDepots && [html`<h3>Between depots</h3>`, toDepots],
  );
}

/** The largest of the wanted receivers, and the sites that send to them. */
function leg(
  { sites, lanes }: PlanInput,
  shipments: Shipments,
  wanted: (receiver: number) => boolean,
  colours: Map<number, number>,
  [noun, file]: readonly [noun: string, file: string],
): Html | false {
  const eachMove = (visit: (from: number, to: number, units: number) => void): void => {
    for (const lane of shipments.usedLanes) {
      const units = shipments.quantity.units[lane];
      if (lanes.from[lane] === lanes.to[lane]) continue;
      if (units > 0) visit(lanes.from[lane], lanes.to[lane], units);
      else visit(lanes.to[lane], lanes.from[lane], -units);
    }
  };

  const received = new Float64Array(sites.ids.length);
  eachMove((_, to, units) => {
    if (wanted(to)) received[to] += units;
  });
  const receivers = top(received.length, RECEIVERS, (site) => ifPositive(received[site]));
  if (receivers.of === 0) return false;

  const sent = new Float64Array(sites.ids.length);
  const inbound = new Map(receivers.rows.map((site) => [site, new Float64Array(SENDERS + 1)]));
  eachMove((from, to, units) => {
    if (inbound.has(to)) sent[from] += units;
  });
  const senders = top(sent.length, SENDERS, (site) => ifPositive(sent[site]));
  const rank = new Map(senders.rows.map((site, i) => [site, i]));
  eachMove((from, to, units) => {
    const bySender = inbound.get(to);
    if (bySender) bySender[rank.get(from) ?? SENDERS] += units;
  });

  // Each receiver sits by the mean rank of its senders, so that few ribbons cross.
  const meanRank = (ribbons: Float64Array): number => sum(ribbons.map((units, i) => units * i)) / sum(ribbons);
  const ordered = [...inbound].sort(([, a], [, b]) => meanRank(a) - meanRank(b));
  const label = (text: Content, units: number): Html =>
    html`<span>${text}</span><b>${quantity(shipments.quantity.decimal(units))}</b>`;
  const left = senders.rows.map((site) => name(sites.ids[site]) as Content);
  if (senders.of > SENDERS) left.push(counted(senders.of - SENDERS, "other"));
  assignColours(colours, senders.rows);
  const picture = draw(
    left.map((text, i) => {
      const units = sum(ordered.map(([, ribbons]) => ribbons[i]));
      return { label: label(text, units), units, colour: `c${i < SENDERS ? colours.get(senders.rows[i]) : SENDERS}` };
    }),
    ordered.map(([site]) => ({
      label: label(name(sites.ids[site]), received[site]),
      units: received[site],
      colour: "",
    })),
    ordered.map(([, ribbons]) => ribbons),
  );
  const share = percent(sum(ordered.map(([site]) => received[site])) / sum(received));
  const note = `Showing the ${ordered.length} largest of ${count(receivers.of)} ${noun} (${share} of the volume) and what each sender ships to them; ${file} has the rest.`;
  return html`${picture}${ordered.length < receivers.of && footnote(note)}`;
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
