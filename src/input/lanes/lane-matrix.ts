/** Reads lanes.csv as a cost matrix: origins down the side, destinations across, and an empty cell for no lane. */

import { IntList } from "../../tables/bytes/growing.ts";
import { listed, quote } from "../../tables/messages/wording.ts";
import { MarkEvidence } from "../../tables/numbers/decimal-mark.ts";
import type { Header } from "../../tables/rows/header.ts";
import type { Row } from "../../tables/rows/row.ts";
import { NumberField } from "../cells/number-field.ts";
import { isTotalLabel } from "../cells/total-row.ts";
import { FIELDS, type Field } from "../headers/fields.ts";
import { parseHeading } from "../headers/heading.ts";
import type { Lanes } from "../plan-input.ts";
import type { SiteRegistry } from "../sites/site-registry.ts";
import type { TableContext } from "../table-context.ts";
import type { LaneReader } from "../table-reader.ts";
import { LaneEnds } from "./lane-ends.ts";

const COST = FIELDS.lanes.find(({ name }) => name === "cost") as Field;

/** The row that names most destinations, among those with an origin at the start of a row below. */
export function findMatrixHeader(rows: readonly Header[], sites: SiteRegistry): Header | undefined {
  const isSite = (text: string): boolean => sites.match(text).length > 0;
  const scores = rows.map(({ cells: [corner, ...rest], separator, line }) => {
    const names = rest.filter((cell) => cell !== "");
    // Without the sites, the empty corner is the only sign.
    if (!sites.complete) return corner === "" ? names.length : 0;
    const below = rows.filter((row) => row.line > line && row.separator === separator);
    if (isSite(corner) || (corner !== "" && !below.some(({ cells }) => isSite(cells[0])))) return 0;
    const known = names.filter(isSite).length;
    return corner === "" || 2 * known > names.length ? known : 0;
  });
  const best = Math.max(...scores);
  return best > 0 ? rows[scores.indexOf(best)] : undefined;
}

export class LaneMatrix implements LaneReader {
  readonly header: Header;
  readonly layout = undefined;
  readonly textBytes = 0;
  /** The cells under a destination. */
  readonly numberCells: readonly number[];
  readonly evidence: MarkEvidence;
  private readonly context: TableContext;
  private readonly ends: LaneEnds;
  private readonly cost: NumberField;
  /** In the order of `numberCells`. */
  private readonly destinations: readonly number[];
  private readonly origins = new Set<number>();
  private readonly from = new IntList();
  private readonly to = new IntList();
  private readonly lines = new IntList();
  private readonly totals = new Set<string>();

  constructor(header: Header, context: TableContext) {
    const { cells, line } = header;
    this.header = header;
    this.context = context;
    this.evidence = new MarkEvidence(context.log, header.separator);
    this.ends = new LaneEnds(context);
    this.cost = new NumberField(COST, context, this.evidence);
    this.numberCells = [...cells.keys()].filter((cell) => cell > 0 && cells[cell] !== "" && !this.isTotal(cells[cell]));
    this.destinations = this.numberCells.map((cell) => this.ends.find(cells[cell], line, "destination"));
    const seen = new Set<number>();
    for (const site of this.destinations) this.checkRepeat(seen, site, line);
    const { currency, measure } = parseHeading(cells[0], 0).unit;
    context.units.addHeader({ currency, measure }, true, { log: context.log, line, column: cells[0] });
  }

  get count(): number {
    return this.from.length;
  }

  read(row: Row): void {
    if (this.context.sites.known(row, 0) < 0 && this.isTotal(row.text(0))) return;
    const { numberCells, destinations, cost } = this;
    const origin = this.ends.read(row, 0, "origin");
    this.checkRepeat(this.origins, origin, row.line);
    for (let index = 0; index < numberCells.length; index++) {
      const cell = numberCells[index];
      const content = cost.look(row, cell);
      // A dash elsewhere than on the diagonal could be no lane or the accounting format's zero.
      if (content === "empty" || content === "none" || (content === "dash" && origin === destinations[index])) continue;
      cost.keep(content, row, cell, this.header.cells[cell]);
      this.from.push(origin);
      this.to.push(destinations[index]);
      this.lines.push(row.line);
    }
  }

  finish(): Lanes {
    const { log } = this.context;
    this.ends.finish();
    if (this.totals.size > 0) log.add("note", `the totals under ${listed([...this.totals].map(quote))} are skipped`);
    const lines = this.lines.values();
    return {
      file: log.file,
      lineOf: (lane) => lines[lane],
      from: this.from.values(),
      to: this.to.values(),
      cost: this.cost.values,
      carried: [],
    };
  }

  settle(mark: string): void {
    this.cost.settle(mark);
  }

  private isTotal(label: string): boolean {
    const total = isTotalLabel(label) && this.context.sites.match(label).length === 0;
    if (total) this.totals.add(label);
    return total;
  }

  private checkRepeat(seen: Set<number>, site: number, line: number): void {
    if (site >= 0 && seen.has(site)) {
      const text = `${quote(this.context.sites.ids[site])} appears twice, which makes parallel lanes`;
      this.context.log.addCapped("warning", "repeat", () => ({ line, text }));
    }
    seen.add(site);
  }
}
