/** Gathers the senders and receivers of a plan into a few rows that hold all of its volume. */
import { counted } from "../../tables/messages/wording.ts";
import type { Overview } from "../overview.ts";
import { name } from "../page/blocks.ts";
import { count } from "../page/format.ts";
import { type Content, html } from "../page/html.ts";
import { ifPositive, top } from "../top.ts";

/** As many as there are colours in the style sheet. */
export const SENDERS = 10;
/** The other senders fall into at most so many bands of about equal volume, the largest senders first. */
const BANDS = 3;
const RECEIVERS = 24;
/** Among more receivers than fit, only one with this share of the volume has a row of its own. */
const NAMED_SHARE = 0.01;

export interface Groups {
  /** A band has no `site`. */
  readonly senders: readonly { readonly label: Content; readonly site?: number }[];
  /** `from` is by sender, in the units of the shipments. */
  readonly receivers: readonly { readonly label: Content; readonly from: Float64Array }[];
  /** Whether any row stands for several receivers. */
  readonly grouped: boolean;
}

type Visit = (from: number, to: number, units: number) => void;

/** Undefined when nothing moves to the wanted sites. `noun` is what one of them is called. */
export function groupFlows(
  { input, usedLanes, carried }: Overview,
  wanted: (site: number) => boolean,
  noun: string,
): Groups | undefined {
  const { ids } = input.sites;
  const { from, to } = input.lanes;
  const eachMove = (visit: Visit): void => {
    for (let i = 0; i < usedLanes.length; i++) {
      const lane = usedLanes[i];
      const units = carried.units[lane];
      const sender = units > 0 ? from[lane] : to[lane];
      const receiver = units > 0 ? to[lane] : from[lane];
      if (sender !== receiver && wanted(receiver)) visit(sender, receiver, Math.abs(units));
    }
  };
  const [sent, received, largest] = [0, 0, 0].map(() => new Float64Array(ids.length));
  const mainSender = new Int32Array(ids.length);
  let volume = 0;
  eachMove((sender, receiver, units) => {
    sent[sender] += units;
    received[receiver] += units;
    volume += units;
    if (units <= largest[receiver]) return;
    largest[receiver] = units;
    mainSender[receiver] = sender;
  });
  if (volume === 0) return undefined;

  const { senders, rowOf } = groupSenders(ids, sent);
  const all = top(ids.length, RECEIVERS, (site) => ifPositive(received[site]));
  const grouped = all.of > RECEIVERS;
  const named = grouped
    ? all.rows.slice(0, RECEIVERS - senders.length).filter((site) => received[site] >= NAMED_SHARE * volume)
    : all.rows;
  // The other receivers go by their main sender's row, after the named ones.
  const ownRow = new Map(named.map((site, row) => [site, row]));
  const rows = Array.from({ length: named.length + senders.length }, () => ({
    sites: 0,
    site: 0,
    from: new Float64Array(senders.length),
  }));
  const receiverRow = new Uint8Array(ids.length);
  for (let site = 0; site < ids.length; site++) {
    if (received[site] === 0) continue;
    receiverRow[site] = ownRow.get(site) ?? named.length + rowOf[mainSender[site]];
    rows[receiverRow[site]].sites++;
    rows[receiverRow[site]].site = site;
  }
  eachMove((sender, receiver, units) => {
    rows[receiverRow[receiver]].from[rowOf[sender]] += units;
  });
  const receivers = rows.flatMap(({ sites, site, from }) =>
    sites === 0 ? [] : { label: sites === 1 ? name(ids[site]) : html`<em>${counted(sites, noun)}</em>`, from },
  );
  return { senders, receivers, grouped };
}

function groupSenders(ids: readonly string[], sent: Float64Array): { senders: Groups["senders"]; rowOf: Uint8Array } {
  const order: number[] = [];
  for (let site = 0; site < sent.length; site++) if (sent[site] > 0) order.push(site);
  order.sort((a, b) => sent[b] - sent[a] || a - b);
  const rowOf = new Uint8Array(ids.length);
  const senders: Groups["senders"][number][] = order.slice(0, SENDERS).map((site, row) => {
    rowOf[site] = row;
    return { label: name(ids[site]), site };
  });
  const rest = order.slice(SENDERS);
  const bands = rest.length > SENDERS ? BANDS : 1;
  const volume = rest.reduce((sum, site) => sum + sent[site], 0);
  let [next, banded] = [0, 0];
  for (let band = 1; next < rest.length; band++) {
    const first = next;
    do {
      rowOf[rest[next]] = senders.length;
      banded += sent[rest[next++]];
    } while (next < rest.length && (band === bands || banded < (volume * band) / bands));
    const label = `${next < rest.length ? "the next" : "the other"} ${count(next - first)}`;
    senders.push({ label: next - first === 1 ? name(ids[rest[first]]) : html`<em>${label}</em>` });
  }
  return { senders, rowOf };
}
