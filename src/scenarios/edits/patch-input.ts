/**
 * A shortcut for large plain networks: where a scenario only changes figures, removes rows or adds lanes, its input is
 * the base's with those changes, and no file need be read. Whatever could be a fault, or mean more than it seems to, is
 * left to the reader.
 */
import type { Arrays } from "../../exact/arrays.ts";
import type { TableName } from "../../input/files/file-names.ts";
import { isKeyed, type Lanes, type Origin, type PlanInput } from "../../input/plan-input.ts";
import type { DecimalColumn, TextColumn } from "../../tables/columns.ts";
import { compare, type Decimal, ZERO } from "../../tables/numbers/decimal.ts";
import { numberIn } from "./cell-numbers.ts";
import type { EditedTable } from "./edited-table.ts";
import { patchedColumn, Remaining } from "./patched-column.ts";

/** By field: its column in the `PlanInput`. */
const COLUMNS = {
  depots: {
    supply: "supply",
    min_supply: "minSupply",
    unit_cost: "unitCost",
    throughput: "throughput",
    handling_cost: "handlingCost",
  },
  demands: { demand: "demand", shortage_cost: "shortageCost" },
  lanes: { cost: "cost", min: "min", capacity: "capacity" },
} as const;

/** The reader takes longer quantities for floating-point noise. */
const LONGEST_FIGURE = 10n ** 13n;

type Columns = Record<string, DecimalColumn | undefined>;

/** What a table's edits come to, for a table whose rows are the input's rows one for one. */
interface Patch {
  readonly rows: Remaining;
  readonly columns: Columns;
  readonly lineOf: Origin["lineOf"];
  /** The rows of the edited table that have a new figure. */
  readonly touched: ReadonlySet<number>;
}

/** Whether each row of the table became one row of the input, in order: none was left out, doubled or added to another. */
export function isOneForOne({ base }: EditedTable, rows: Origin, count: number): boolean {
  return count === base.lines.length && (base.isMatrix || base.lines.every((line, row) => rows.lineOf(row) === line));
}

/** Undefined when the shortcut does not apply. Every table must be one for one. */
export function patchInput(
  base: PlanInput,
  tables: ReadonlyMap<TableName, EditedTable>,
  arrays: Arrays,
): PlanInput | undefined {
  if (isKeyed(base) || base.settings.decide?.length) return undefined;
  const [depots, demands, lanes] = (["depots", "demands", "lanes"] as const).map((name) =>
    patchOf(tables.get(name) as EditedTable, base[name] as unknown as Columns, COLUMNS[name]),
  );
  if (!depots || !demands || !lanes) return undefined;
  const sitesOf = <Table extends { site: Int32Array }>(table: Table, { rows, columns, lineOf }: Patch): Table => ({
    ...table,
    ...columns,
    lineOf,
    site: rows.copy(table.site, arrays.ints(rows.length)),
  });
  const input = { ...base, depots: sitesOf(base.depots, depots), demands: sitesOf(base.demands, demands) };
  const patched = patchLanes(input, tables.get("lanes") as EditedTable, lanes, arrays);
  const crosses = (
    { rows, touched }: Patch,
    least: DecimalColumn | undefined,
    most: DecimalColumn | undefined,
  ): boolean =>
    [...touched].some((edited) => {
      const row = rows.placeOf(edited);
      const upper = most?.at(row);
      return upper !== undefined && compare(least?.at(row) ?? ZERO, upper) > 0;
    });
  if (
    !patched ||
    crosses(lanes, patched.min, patched.capacity) ||
    crosses(depots, input.depots.minSupply, input.depots.supply)
  )
    return undefined;
  return { ...input, lanes: patched };
}

function patchOf(table: EditedTable, base: Columns, keys: Readonly<Record<string, string>>): Patch | undefined {
  const { removed, changed, length } = table;
  const baseCount = table.base.lines.length;
  if (removed.size === length || (length > baseCount && table.base.table !== "lanes")) return undefined;
  const rows = new Remaining(removed, length);
  const touched = new Set<number>();
  for (const [column, cells] of changed) {
    const field = table.fields[column] ?? "";
    if (field !== "" && table.fields.indexOf(field) !== table.fields.lastIndexOf(field)) return undefined;
    const isFigure = field in keys;
    if (!isFigure && [...cells.keys()].some((row) => row < baseCount)) return undefined;
  }
  const columns: Columns = {};
  for (const [field, key] of Object.entries(keys)) {
    const column = table.fields.indexOf(field);
    // A price that is made from other columns has none of its own.
    if (base[key] && (column < 0 || column >= table.base.header.length) && (length > baseCount || changed.has(column)))
      return undefined;
    const cells = new Map(changed.get(column));
    for (let row = baseCount; column >= 0 && row < length; row++) cells.set(row, table.text(row, column));
    if (cells.size === 0 && !base[key]) continue;
    const figures = new Map<number, Decimal | undefined>();
    for (const [row, text] of cells) {
      if (removed.has(row)) continue;
      const value = numberIn(text, table.base.mark);
      if (!isOrdinary(table, column, text, value) || (row < baseCount && !isAsRead(table, row, column, base[key])))
        return undefined;
      figures.set(row, value);
      touched.add(row);
    }
    columns[key] = patchedColumn(base[key], rows, figures);
  }
  return { rows, columns, touched, lineOf: (row) => table.lineOf(rows.rowAt(row)) };
}

function isOrdinary(table: EditedTable, column: number, text: string, value: Decimal | undefined): boolean {
  const field = table.fieldOf(column);
  if (!value) return text === "" && !field?.required;
  return value.units < LONGEST_FIGURE && (field?.kind === "money" ? -value.units < LONGEST_FIGURE : value.units >= 0n);
}

/** Whether the input's figure is this cell's, and not, say, the sum of several. */
function isAsRead(table: EditedTable, row: number, column: number, read: DecimalColumn | undefined): boolean {
  const [written, value] = [numberIn(table.baseText(row, column), table.base.mark), read?.at(row)];
  return written && value ? compare(written, value) === 0 : written === value;
}

function patchLanes(
  { sites, depots, demands, lanes }: PlanInput,
  table: EditedTable,
  { rows, columns, lineOf }: Patch,
  arrays: Arrays,
): Lanes | undefined {
  if (table.removed.size === 0 && table.length === lanes.from.length) return { ...lanes, ...columns };
  const baseCount = lanes.from.length;
  const [from, to] = [lanes.from, lanes.to].map((ends) => rows.copy(ends, arrays.ints(rows.length)));
  const firstNew = rows.placeOf(baseCount);
  const known = new Set(["from", "to", ...Object.keys(COLUMNS.lanes)]);
  for (let lane = firstNew; lane < rows.length; lane++) {
    // A new row's other cells may be an id, a flag or part of its price.
    if (
      table.header.some(
        (_, column) => !known.has(table.fields[column] ?? "") && table.text(rows.rowAt(lane), column) !== "",
      )
    )
      return undefined;
    for (const [end, field] of [
      [from, "from"],
      [to, "to"],
    ] as const) {
      const id = table.text(rows.rowAt(lane), table.fields.indexOf(field));
      const site = sites.ids.indexOf(id);
      if (site !== sites.ids.lastIndexOf(id) || !(depots.site.includes(site) || demands.site.includes(site)))
        return undefined;
      end[lane] = site;
    }
  }
  const texts = (cells: TextColumn): TextColumn => ({
    length: rows.length,
    at: (lane) => (lane < firstNew ? cells.at(rows.rowAt(lane)) : ""),
  });
  const carried = lanes.carried.map(({ name, cells }) => ({ name, cells: texts(cells) }));
  return {
    ...lanes,
    ...columns,
    lineOf,
    from,
    to,
    position: rows.list(arrays.ints(rows.length)),
    id: lanes.id && texts(lanes.id),
    carried,
  };
}
