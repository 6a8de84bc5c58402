/** The CSV files of an outcome. */

import { type Amounts, isLarge } from "../exact/amounts.ts";
import { times } from "../exact/whole.ts";
import type { PlanInput } from "../input/plan-input.ts";
import type { Cause, OptimalPlan, PriceTable, Shipments } from "../planning/plan.ts";
import { type ChunkOptions, type CsvWriter, csvChunks, type EncodedCells, encodeCells } from "../tables/csv-writer.ts";
import { type Dialect, PLAIN_DIALECT } from "../tables/dialect.ts";

const LANE_COLUMNS = ["lane", "from", "to"];
const SHIPMENT_COLUMNS = [...LANE_COLUMNS, "quantity", "unit_cost", "total_cost"];

/** The numeric columns of shadow_prices.csv, and where each comes from. */
const PRICE_COLUMNS = {
  quantity: "quantity",
  used: "used",
  slack: "slack",
  shadow_price: "shadowPrice",
  potential: "potential",
  one_more: "oneMore",
  more_holds_for: "moreHoldsFor",
  one_less: "oneLess",
  less_holds_for: "lessHoldsFor",
} as const satisfies Record<string, keyof PriceTable>;

export function outputDialect({ settings, ownDialect }: PlanInput): Dialect {
  return settings.dialect === "input" ? ownDialect : PLAIN_DIALECT;
}

/** A header with the carried columns after its own. A name that is taken gets `input_` before it. */
export function withCarried(own: readonly string[], carried: readonly string[]): string[] {
  const header = [...own];
  for (let name of carried) {
    while (header.some((taken) => taken.toLowerCase() === name.toLowerCase())) name = `input_${name}`;
    header.push(name);
  }
  return header;
}

function writeAmount(writer: CsvWriter, amounts: Amounts, row: number): void {
  const units = amounts.units[row];
  if (isLarge(units)) writer.decimal(amounts.at(row));
  else writer.scaled(units, amounts.places);
}

export class PlanTables {
  private readonly dialect: Dialect;
  private readonly options: ChunkOptions;
  private readonly input: PlanInput;
  private readonly siteNames: EncodedCells;

  constructor(input: PlanInput, options: ChunkOptions) {
    this.options = options;
    this.dialect = outputDialect(input);
    this.input = input;
    this.siteNames = encodeCells(input.sites.ids, this.dialect);
  }

  shipments({ usedLanes, quantity, unitCost }: Shipments): Iterable<Uint8Array> {
    const { carried } = this.input.lanes;
    const header = withCarried(
      SHIPMENT_COLUMNS,
      carried.map(({ name }) => name),
    );
    const places = quantity.places + unitCost.places;
    return this.file(header, usedLanes.length, (writer, row) => {
      const lane = usedLanes[row];
      this.writeLane(writer, lane);
      writeAmount(writer, quantity, lane);
      writeAmount(writer, unitCost, lane);
      const total = times(quantity.get(lane), unitCost.get(lane));
      if (typeof total === "number") writer.scaled(total, places);
      else writer.decimal({ units: total, places });
      for (const { cells } of carried) writer.text(cells.at(lane));
    });
  }

  shadowPrices({ prices }: OptimalPlan): Iterable<Uint8Array> {
    const tables = [prices.supply, prices.demand, prices.throughput];
    const columns = tables.map((table) => Object.values(PRICE_COLUMNS).map((key) => table[key]));
    const rowCount = tables.reduce((sum, { site }) => sum + site.length, 0);
    return this.file(["site", "kind", ...Object.keys(PRICE_COLUMNS)], rowCount, (writer, fileRow) => {
      let table = 0;
      let row = fileRow;
      while (row >= tables[table].site.length) row -= tables[table++].site.length;
      writer.encoded(this.siteNames, tables[table].site[row]);
      writer.text(tables[table].kind);
      for (const column of columns[table]) writeAmount(writer, column, row);
    });
  }

  lanePrices({ shipments: { quantity }, lanePrices: { reducedCost, binding } }: OptimalPlan): Iterable<Uint8Array> {
    const header = [...LANE_COLUMNS, "quantity", "reduced_cost", "binding"];
    return this.file(header, quantity.length, (writer, lane) => {
      this.writeLane(writer, lane);
      writeAmount(writer, quantity, lane);
      writeAmount(writer, reducedCost, lane);
      writer.text(binding(lane));
    });
  }

  bottlenecks(causes: readonly Cause[]): Iterable<Uint8Array> {
    const header = ["cause", "problem", "amount", "role", "kind", "site", ...LANE_COLUMNS, "quantity", "short"];
    const rowCount = causes.reduce((sum, { bottlenecks }) => sum + bottlenecks.length, 0);
    let [cause, firstRow] = [0, 0];
    return this.file(header, rowCount, (writer, row) => {
      if (row - firstRow === causes[cause].bottlenecks.length) [cause, firstRow] = [cause + 1, row];
      const { role, kind, index, quantity, short } = causes[cause].bottlenecks[row - firstRow];
      writer.scaled(cause + 1, 0);
      writer.text(causes[cause].kind);
      writer.decimal(causes[cause].amount);
      writer.text(role);
      writer.text(kind);
      if (kind === "capacity" || kind === "min") {
        writer.text("");
        this.writeLane(writer, index);
      } else {
        writer.encoded(this.siteNames, index);
        for (const _ of LANE_COLUMNS) writer.text("");
      }
      writer.decimal(quantity);
      writer.decimal(short);
    });
  }

  private file(
    header: readonly string[],
    rowCount: number,
    writeRow: (writer: CsvWriter, row: number) => void,
  ): Iterable<Uint8Array> {
    return csvChunks(this.dialect, header, rowCount, writeRow, this.options);
  }

  private writeLane(writer: CsvWriter, lane: number): void {
    const { lanes } = this.input;
    const id = lanes.id?.at(lane);
    if (id) writer.text(id);
    else writer.scaled(lane + 1, 0);
    writer.encoded(this.siteNames, lanes.from[lane]);
    writer.encoded(this.siteNames, lanes.to[lane]);
  }
}
