/** Gathers the senders and receivers of a plan into a few rows that hold all of its volume. */
import { counted } from "../../tables/messages/wording.ts";
import type { Overview } from "../overview.ts";
import { name } from "../page/blocks.ts";
import { type Content, html } from "../page/html.ts";
import { largest } from "../top.ts";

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

/** By move: what a lane carries, in the direction in which it goes. */
interface Moves {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly units: Float64Array;
}

/** The moves to the sites whose mark is `wanted`. */
export function movesTo({ input: { lanes }, usedLanes, carried }: Overview, marks: Uint8Array, wanted: number): Moves {
  const [from, to] = [new Int32Array(usedLanes.length), new Int32Array(usedLanes.length)];
  const units = new Float64Array(usedLanes.length);
  let length = 0;
  for (let i = 0; i < usedLanes.length; i++) {
    const lane = usedLanes[i];
    const load = carried.units[lane];
    const receiver = load > 0 ? lanes.to[lane] : lanes.from[lane];
    if (marks[receiver] !== wanted || lanes.from[lane] === lanes.to[lane]) continue;
    from[length] = load > 0 ? lanes.from[lane] : lanes.to[lane];
    to[length] = receiver;
    units[length++] = Math.abs(load);
  }
  return { from, to, units: units.subarray(0, length) };
}

/** Undefined when there are no moves. `noun` is what a receiver is called. */
export function groupFlows(ids: readonly string[], moves: Moves, noun: string): Groups | undefined {
  if (moves.units.length === 0) return undefined;
  const { sent, received, mainSender, volume } = addUp(moves, ids.length);
  const { senders, rowOf } = groupSenders(ids, sent);
  const all = largest(received, RECEIVERS);
  const grouped = all.of > RECEIVERS;
  const named = grouped
    ? all.rows.slice(0, RECEIVERS - senders.length).filter((site) => received[site] >= NAMED_SHARE * volume)
    : all.rows;
  // The other receivers go by their main sender's row, after the named ones.
  const receiverRow = new Uint8Array(ids.length);
  const [sites, lastSite] = [0, 0].map(() => new Int32Array(named.length + senders.length));
  for (let site = 0; site < ids.length; site++) {
    if (received[site] === 0) continue;
    const own = grouped && received[site] < NAMED_SHARE * volume ? -1 : named.indexOf(site);
    const row = own >= 0 ? own : named.length + rowOf[mainSender[site]];
    receiverRow[site] = row;
    sites[row]++;
    lastSite[row] = site;
  }
  const ribbons = addRibbons(moves, rowOf, receiverRow, senders.length, sites.length);
  const receivers = [...sites].flatMap((count, row) => {
    const label = count === 1 ? name(ids[lastSite[row]]) : html`<em>${counted(count, noun)}</em>`;
    return count === 0 ? [] : { label, from: ribbons.subarray(row * senders.length, (row + 1) * senders.length) };
  });
  return { senders, receivers, grouped };
}

function addUp({ from, to, units }: Moves, siteCount: number) {
  const [sent, received, heaviest] = [0, 0, 0].map(() => new Float64Array(siteCount));
  const mainSender = new Int32Array(siteCount);
  let volume = 0;
  for (let i = 0; i < units.length; i++) {
    sent[from[i]] += units[i];
    received[to[i]] += units[i];
    volume += units[i];
    if (units[i] <= heaviest[to[i]]) continue;
    heaviest[to[i]] = units[i];
    mainSender[to[i]] = from[i];
  }
  return { sent, received, mainSender, volume };
}

/** By receivers' row, then by senders' row. */
function addRibbons(
  { from, to, units }: Moves,
  senderRow: Uint8Array,
  receiverRow: Uint8Array,
  senders: number,
  receivers: number,
): Float64Array {
  const ribbons = new Float64Array(senders * receivers);
  for (let i = 0; i < units.length; i++) ribbons[receiverRow[to[i]] * senders + senderRow[from[i]]] += units[i];
  return ribbons;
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
    const label = `${next < rest.length ? "the next" : "the other"} ${counted(next - first, "site")}`;
    senders.push({ label: next - first === 1 ? name(ids[rest[first]]) : html`<em>${label}</em>` });
  }
  return { senders, rowOf };
}
