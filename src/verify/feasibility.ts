/** Checks a plan's lane quantities against the conditions, and works out what they imply at each site. */
import { Amounts } from "../exact/amounts.ts";
import { least, minus, plus, type Whole } from "../exact/whole.ts";
import { laneLabel } from "../planning/names.ts";
import type { Message } from "../tables/messages/message.ts";
import { clip, listed } from "../tables/messages/wording.ts";
import { formatDecimal } from "../tables/numbers/decimal.ts";
import type { Conditions, SiteArc } from "./conditions.ts";

/** The first broken condition, and how many there are. Only the first is put into words. */
export class Breaches {
  first: Message | undefined;
  count = 0;

  add(describe: () => Omit<Message, "severity">): void {
    this.first ??= { severity: "error", ...describe() };
    this.count++;
  }
}

/** Given `flow` on the lanes, fills it in on the other arcs in the cheapest way that balances each site. */
export function checkFeasibility(conditions: Conditions, flow: Amounts, breaches: Breaches): void {
  const { input, network } = conditions;
  const { lanes, sites } = input;
  const sent = Amounts.filled(sites.ids.length, flow.places);
  const received = Amounts.filled(sites.ids.length, flow.places);
  for (let lane = 0; lane < lanes.from.length; lane++) {
    const quantity = flow.get(lane);
    const broken = (bound: string, value: Whole): void =>
      breaches.add(() => ({
        file: lanes.file,
        line: lanes.lineOf(lane),
        text: `lane ${laneLabel(input, lane)} carries ${show(flow, quantity)}, ${bound} of ${show(flow, value)}`,
      }));
    if (quantity < network.lower.get(lane)) broken("below its minimum", network.lower.get(lane));
    if (quantity === 0 && network.upper.units[lane] >= 0) continue;
    if (quantity > network.upper.get(lane)) broken("above its capacity", network.upper.get(lane));
    sent.add(lanes.from[lane], quantity);
    received.add(lanes.to[lane], quantity);
  }

  let next = 0;
  for (let site = 0; site < sites.ids.length; site++) {
    const first = next;
    while (conditions.siteArcs[next]?.site === site) next++;
    const arcs = conditions.siteArcs
      .slice(first, next)
      .map((arc, i) => ({ ...arc, index: lanes.from.length + first + i }));
    settleSite(conditions, { site, arcs, sent: sent.get(site), received: received.get(site) }, flow, breaches);
  }
}

interface Site {
  readonly site: number;
  readonly arcs: readonly (SiteArc & { readonly index: number })[];
  readonly sent: Whole;
  readonly received: Whole;
}

function settleSite(conditions: Conditions, place: Site, flow: Amounts, breaches: Breaches): void {
  const { site, arcs, sent, received } = place;
  const { sites, depots } = conditions.input;
  const limit = arcs.find(({ kind }) => kind === "throughput");
  if (limit) flow.set(limit.index, sent);
  if (limit && sent > limit.most) {
    breaches.add(() => ({
      file: depots.file,
      line: depots.lineOf(depots.site.indexOf(site)),
      text: `${clip(sites.ids[site])} sends ${show(flow, sent)}, above its throughput of ${show(flow, limit.most)}`,
    }));
  }

  const sources = arcs.filter(({ kind }) => kind !== "throughput" && kind !== "kept");
  sources.sort((a, b) => Number(minus(a.cost, b.cost)));
  let lacking = minus(minus(sent, received), conditions.network.supply.get(site));
  for (const source of sources) lacking = minus(lacking, source.least);
  for (const source of sources) {
    const room = source.kind === "invented" ? lacking : minus(source.most, source.least);
    const taken = lacking > 0 ? least(lacking, room) : 0;
    flow.set(source.index, plus(source.least, taken));
    lacking = minus(lacking, taken);
  }
  const kept = arcs.find(({ kind }) => kind === "kept");
  if (kept && lacking < 0) flow.set(kept.index, minus(0, lacking));
  else if (lacking !== 0) breaches.add(() => imbalance(conditions, place, lacking));
}

/** `lacking` is negative where the site is left with too much. */
function imbalance({ input, network, form }: Conditions, place: Site, lacking: Whole): Omit<Message, "severity"> {
  const { site, arcs, sent, received } = place;
  const amount = (units: Whole): string => show(network.supply, units);
  const stock = arcs.find(({ kind }) => kind === "stock")?.most ?? 0;
  const demand = minus(0, network.supply.get(site));
  const facts = [
    stock !== 0 && `holds ${amount(stock)}`,
    (received !== 0 || stock === 0) && `receives ${amount(received)}`,
    (sent !== 0 || demand === 0) && `sends ${amount(sent)}`,
    demand !== 0 && `needs ${amount(demand)}`,
  ].filter((fact) => fact !== false);
  const rule = stock !== 0 && form !== "leq" ? `, and in form ${form} all stock must be used` : "";
  const fault = lacking > 0 ? `${amount(lacking)} short` : `${amount(minus(0, lacking))} left over${rule}`;
  const table = stock === 0 && input.demands.site.includes(site) ? input.demands : input.depots;
  return {
    file: table.file,
    line: table.lineOf(table.site.indexOf(site)),
    text: `${clip(input.sites.ids[site])} ${listed(facts)}: ${fault}`,
  };
}

function show(scale: Amounts, units: Whole): string {
  return formatDecimal(scale.decimal(units));
}
