/** From a folder's files to a `PlanInput`, or to everything that is wrong with them. */
import { DeadlineError, type Progress } from "../flow/index.ts";
import type { SourceFile } from "../tables/bytes/source.ts";
import type { Digest } from "../tables/bytes/stored-bytes.ts";
import type { Message } from "../tables/messages/message.ts";
import { MessageLog } from "../tables/messages/message-log.ts";
import type { Header } from "../tables/rows/header.ts";
import { type Scan, scanTable } from "../tables/rows/scan-table.ts";
import { asDemands, asDepots, ownDialect, siteDegrees } from "./assemble.ts";
import { describeFile, type FileDescription } from "./file-description.ts";
import { type InputRole, sortInputNames, type TableName } from "./file-names.ts";
import { beginLanes, beginSiteTable } from "./headers/find-header.ts";
import { UnitAgreement } from "./headers/units.ts";
import type { PlanInput } from "./plan-input.ts";
import { readSettings } from "./settings/read-settings.ts";
import type { ColumnSettings, Settings } from "./settings/settings.ts";
import { reconcileSites } from "./sites/network-checks.ts";
import { mergeRepeatedIds } from "./sites/repeated-ids.ts";
import { SiteRegistry } from "./sites/site-registry.ts";
import type { SiteTable } from "./sites/site-table.ts";
import { checkSize, MemoryError, type MemoryLimit } from "./size-budget.ts";
import type { TableContext } from "./table-context.ts";
import type { TableReader } from "./table-reader.ts";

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
  private readonly shared = { sites: this.sites, units: new UnitAgreement(), dimensionValues: new Map() };
  private readonly settings: Settings;
  private readonly options: ReadOptions;

  constructor(settings: Settings, options: ReadOptions) {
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
    const scan = await scanTable(file, {
      log,
      encoding: this.settings.encoding,
      begin: (candidates) => begin(candidates, context, this.settings.columns?.[table]),
      afterBlock({ count, textBytes }, rows) {
        if (deadline !== undefined && Date.now() > deadline)
          throw new DeadlineError(`time ran out while reading ${file.name}`);
        const lanes = table === "lanes" ? count : 0;
        checkSize({ lanes, siteRows: siteRows + count - lanes, textBytes: siteBytes + textBytes }, memory);
        onProgress?.({ phase: `reading ${file.name}`, steps: rows });
      },
    });
    this.done.push({ context, scan });
    return { ...scan, log };
  }
}

/** Faults in the files are messages. A failure to fetch a file's bytes is thrown. */
export async function readInput(files: readonly SourceFile[], options: ReadOptions = {}): Promise<ReadResult> {
  const names = sortInputNames(files.map(({ name }) => name));
  const fileFor = (role: InputRole): SourceFile | undefined => files.find(({ name }) => name === names.chosen[role]);
  const { settings, ...settingsFile } = await readSettings(fileFor("settings"), options.settings);

  const scans = new TableScans(settings, options);
  const { sites } = scans;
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
  const [depots, demands] = siteTables.map((table) => mergeRepeatedIds(table, ids));
  const [lat, lon] = [siteDegrees("lat", siteTables, ids), siteDegrees("lon", siteTables, ids)];

  const messages = [
    ...names.messages,
    ...settingsFile.messages,
    ...scans.done.flatMap(({ context }) => context.log.messages()),
  ];
  messages.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const digests: Record<string, Digest> = {};
  for (const { context, scan } of scans.done) if (scan.digest) digests[context.log.file] = scan.digest;
  const valid = lanes && messages[0]?.severity !== "error";
  return {
    input: valid
      ? {
          sites: { ids, lat, lon },
          depots: asDepots(depots),
          demands: asDemands(demands),
          lanes,
          settings,
          ownDialect: ownDialect(readers, marks),
        }
      : undefined,
    messages,
    outOfMemory: scans.done.some(({ scan }) => scan.limit instanceof MemoryError),
    digests: { ...digests, ...settingsFile.digests },
    readings: whole.map(({ table, log, scan, reader }, index) =>
      describeFile(table, log.file, scan, reader, marks[index]),
    ),
  };
}
