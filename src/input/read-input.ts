/** From a folder's files to a `PlanInput`, or to everything that is wrong with them. */
import { DeadlineError, type Progress } from "../flow/index.ts";
import type { LimitError } from "../tables/bytes/limits.ts";
import type { SourceFile } from "../tables/bytes/source.ts";
import type { Digest } from "../tables/bytes/stored-bytes.ts";
import type { Message } from "../tables/messages/message.ts";
import { MessageLog } from "../tables/messages/message-log.ts";
import type { Header } from "../tables/rows/header.ts";
import { type Scan, scanTable } from "../tables/rows/scan-table.ts";
import { asDemands, asDepots, ownDialect, siteDegrees } from "./assemble.ts";
import { chooseFiles } from "./choose-files.ts";
import { describeFile, type FileDescription } from "./file-description.ts";
import type { InputRole, TableName } from "./file-names.ts";
import { beginLanes, beginProducts, beginSiteTable } from "./headers/find-header.ts";
import { UnitAgreement } from "./headers/units.ts";
import { KeyValues } from "./keys/key-values.ts";
import { formFaults, keyedTables } from "./keys/keyed-input.ts";
import type { PlanInput } from "./plan-input.ts";
import { hasKeys, KEY_NAMES, type Scope, Widening } from "./scope.ts";
import { readSettings } from "./settings/read-settings.ts";
import { type ColumnSettings, type Settings, scopeOf } from "./settings/settings.ts";
import { checkLeastSupply } from "./sites/least-supply.ts";
import { reconcileSites } from "./sites/network-checks.ts";
import { mergeRepeatedIds } from "./sites/repeated-ids.ts";
import { SiteRegistry } from "./sites/site-registry.ts";
import type { SiteTable } from "./sites/site-table.ts";
import { checkSize, MemoryError, type MemoryLimit, unrolledSizeFault } from "./size-budget.ts";
import type { TableContext } from "./table-context.ts";
import { type TableReader, usedCells } from "./table-reader.ts";

export interface ReadOptions {
  /** These win over settings.json. */
  readonly settings?: Partial<Settings> | undefined;
  /** A time on the `Date.now()` clock. Past it reading throws a `DeadlineError`. */
  readonly deadline?: number | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  readonly memory?: MemoryLimit | undefined;
}

interface ReadResult {
  /** Undefined when any message is an error. */
  readonly input: PlanInput | undefined;
  /** Errors first, then warnings, then notes. */
  readonly messages: Message[];
  /** Of the stored bytes, by file name. A file too large to read has none. */
  readonly digests: Record<string, Digest>;
  readonly readings: FileDescription[];
  /** Whether reading stopped at `options.memory`, so that the same files may do with more. */
  readonly outOfMemory: boolean;
}

const SEVERITIES = ["error", "warning", "note"];

/** The tables of one set of files, read one after another. */
class TableScans {
  readonly sites = new SiteRegistry();
  readonly done: { readonly context: TableContext; readonly scan: Scan<TableReader> }[] = [];
  readonly shared: Omit<TableContext, "table" | "log">;
  private readonly settings: Settings;
  private readonly options: ReadOptions;

  constructor(settings: Settings, scope: Scope, options: ReadOptions) {
    const keys = { product: new KeyValues(), period: new KeyValues() };
    this.shared = { scope, sites: this.sites, keys, units: new UnitAgreement(), dimensionValues: new Map() };
    this.settings = settings;
    this.options = options;
  }

  async read<Reader extends TableReader>(
    table: TableName,
    file: SourceFile | undefined,
    begin: (
      candidates: Iterable<Header>,
      context: TableContext,
      columns: ColumnSettings | undefined,
    ) => Reader | undefined,
  ): Promise<(Scan<Reader> & { log: MessageLog }) | undefined> {
    // After one file that was too large, the others could only repeat the refusal.
    if (file === undefined || this.done.some(({ scan }) => scan.limit)) return undefined;
    const { deadline, onProgress, memory } = this.options;
    const log = new MessageLog(file.name);
    const context: TableContext = { ...this.shared, table, log };
    const earlier = this.done.flatMap(({ scan }) => scan.reader ?? []);
    const siteRows = earlier.reduce((rows, { count }) => rows + count, 0);
    const siteBytes = earlier.reduce((bytes, { textBytes }) => bytes + textBytes, 0);
    const scan = await scanTable<Reader>(file, {
      log,
      encoding: this.settings.encoding,
      begin: (candidates) => begin(candidates, context, this.settings.columns?.[table]),
      usedCells,
      afterBlock({ count, textBytes }, rows) {
        if (deadline !== undefined && Date.now() > deadline)
          throw new DeadlineError(`time ran out while reading ${file.name}`);
        const lanes = table === "lanes" ? count : 0;
        checkSize(
          {
            lanes,
            siteRows: siteRows + count - lanes,
            textBytes: siteBytes + textBytes,
            keyed: hasKeys(context.scope),
          },
          memory,
        );
        onProgress?.({ phase: `reading ${file.name}`, steps: rows });
      },
    });
    this.done.push({ context, scan });
    return { ...scan, log };
  }
}

/** Faults in the files are messages. A failure to fetch a file's bytes is thrown. */
export async function readInput(files: readonly SourceFile[], options: ReadOptions = {}): Promise<ReadResult> {
  return readIn(undefined, files, options);
}

/** Reads in the scope that the settings give, unless `wider` is known to be needed. */
async function readIn(
  wider: Scope | undefined,
  files: readonly SourceFile[],
  options: ReadOptions,
): Promise<ReadResult> {
  const { fileFor, ...chosen } = await chooseFiles(files, options.memory);
  const { settings, ...settingsFile } = await readSettings(fileFor("settings"), options.settings);

  const scope = wider ?? scopeOf(settings);
  const scans = new TableScans(settings, scope, options);
  let read: ReadResult;
  try {
    read = await readTables(scans, fileFor, settings, options);
  } catch (error) {
    if (!(error instanceof Widening)) throw error;
    return readIn(new Set([...scope, error.key]), files, options);
  }
  const messages = [...chosen.messages, ...settingsFile.messages, ...read.messages];
  messages.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const input = messages[0]?.severity === "error" ? undefined : read.input;
  const result = {
    ...read,
    input,
    messages,
    outOfMemory: read.outOfMemory || chosen.outOfMemory,
    digests: { ...read.digests, ...chosen.digests, ...settingsFile.digests },
  };

  // One product or one period is the plain case, unless the depots can be understood only with them in scope.
  const lone = KEY_NAMES.filter(
    (key) => !scope.has(key) && [...scans.shared.dimensionValues.values()].some(({ dimension }) => dimension === key),
  );
  const { layout } = scans.done[0]?.scan.reader ?? {};
  const speaksOfStock = !hasKeys(scope) && layout?.unused.some(({ keys }) => keys[1] === "openingstock");
  const hasGeneralRows =
    messages.some(({ severity, value }) => severity === "error" && value === "") &&
    scans.done.some(({ scan }) => scan.reader?.hasEmptyKeys);
  if (lone.length === 0 || !(speaksOfStock || hasGeneralRows)) return result;
  const second = await readIn(new Set([...scope, ...lone]), files, options);
  return second.input ? second : result;
}

async function readTables(
  scans: TableScans,
  fileFor: (role: InputRole) => SourceFile | undefined,
  settings: Settings,
  options: ReadOptions,
): Promise<ReadResult> {
  const { sites, scope } = scans.shared;
  const siteTables: SiteTable[] = [];
  for (const table of ["depots", "demands"] as const) {
    const scan = await scans.read(table, fileFor(table), beginSiteTable);
    if (scan?.complete && scan.reader) siteTables.push(scan.reader);
    else sites.complete = false;
  }
  sites.reserved.push(...siteTables.flatMap(({ heldId }) => heldId || []));
  const laneScan = await scans.read("lanes", fileFor("lanes"), beginLanes);
  const lanes = laneScan?.complete ? laneScan.reader?.finish() : undefined;
  const ids =
    laneScan && lanes ? reconcileSites(siteTables, sites, lanes, laneScan.log, !laneScan.reader?.layout) : sites.ids;

  const productScan = scope.has("product")
    ? await scans.read("products", fileFor("products"), beginProducts)
    : undefined;

  const whole = scans.done.flatMap(({ context, scan }) =>
    scan.complete && scan.reader ? [{ ...context, scan, reader: scan.reader }] : [],
  );
  const readers = whole.map(({ reader }) => reader);
  const marks = readers.map(({ evidence }) =>
    evidence.decide(
      settings.decimal,
      readers.map((other) => other.evidence),
    ),
  );
  for (const [index, reader] of readers.entries()) reader.settle(marks[index] ?? ".");
  let tables: Omit<PlanInput, "sites" | "settings" | "ownDialect"> | undefined;
  let sizeFault: LimitError | undefined;
  if (!hasKeys(scope)) {
    const [depots, demands] = siteTables.map((table) => mergeRepeatedIds(table, ids, {}));
    tables = lanes && demands && { depots: asDepots(depots), demands: asDemands(demands), lanes };
  } else if (
    lanes &&
    laneScan?.reader &&
    siteTables.length === 2 &&
    !scans.done.some(({ context }) => context.log.hasErrors)
  ) {
    const [depots, demands] = siteTables;
    const laneTable = { rows: lanes, reader: laneScan.reader, context: scans.done[2].context };
    tables = keyedTables({ ids, depots, demands, lanes: laneTable, products: productScan?.reader }, settings);
    const laneCount = tables?.lanes.firstRow?.reduce((count, first, row) => count + +(first === row), 0) ?? 0;
    sizeFault = unrolledSizeFault(ids.length, laneCount, tables?.periods?.labels.length ?? 1, options.memory);
    if (sizeFault) laneScan.log.add("error", sizeFault.message);
  }
  if (tables) checkLeastSupply(tables.depots, siteTables[0]);
  const [lat, lon] = [siteDegrees("lat", siteTables, ids), siteDegrees("lon", siteTables, ids)];

  const input = tables && { ...tables, sites: { ids, lat, lon }, settings, ownDialect: ownDialect(readers, marks) };
  const digests: Record<string, Digest> = {};
  for (const { context, scan } of scans.done) if (scan.digest) digests[context.log.file] = scan.digest;
  return {
    input,
    messages: [...scans.done.flatMap(({ context }) => context.log.messages()), ...(input ? formFaults(input) : [])],
    outOfMemory: [sizeFault, ...scans.done.map(({ scan }) => scan.limit)].some((limit) => limit instanceof MemoryError),
    digests,
    readings: whole.map(({ table, log, scan, reader }, index) =>
      describeFile(table, log.file, scan, reader, marks[index]),
    ),
  };
}
