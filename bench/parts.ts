/**
 * Times each step of a run in parts, and works out the run's time and cost on AWS from that:
 * `node bench/parts.ts scenarios|products [COUNT] [LANES]`. Times are this process's CPU seconds.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { folderFiles } from "../src/cli/input-folder.ts";
import { joinParts, runOrSplit, runPart } from "../src/job/parts.ts";
import { memoryFile, type SourceFile } from "../src/tables/bytes/source.ts";
import { seeded } from "../test/support/random.ts";
import { writeTables } from "./files.ts";
import { generate } from "./variants.ts";

const PARTS_AT_ONCE = [4, 40];
const DOLLARS = { functionSecond: (3008 / 1024) * 0.0000133334, write: 0.005 / 1000, transition: 0.025 / 1000 };
const DEPOTS = 20;
const CUSTOMERS_A_PRODUCT = 20;

const [kind, ...sizes] = process.argv.slice(2);
if (kind !== "scenarios" && kind !== "products")
  throw new Error("usage: node bench/parts.ts scenarios|products [COUNT] [LANES]");
const [count = kind === "scenarios" ? 1000 : 10_000, lanes = kind === "scenarios" ? 100_000 : 10_000] =
  sizes.map(Number);
const random = seeded(1);
const folder = mkdtempSync(join(tmpdir(), "laneflow-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

const table = (name: string, header: string, rows: number, row: (index: number) => string): SourceFile =>
  memoryFile(name, `${header}\n${Array.from({ length: rows }, (_, index) => `${row(index)}\n`).join("")}`);

/** Each scenario makes the lanes into one customer dearer. */
async function scenarioFiles(): Promise<SourceFile[]> {
  const network = generate("echelon", lanes, 1);
  writeTables(folder, network);
  const edit = (index: number): string =>
    `Dearer ${index},lanes,to=S${network.head[random.int(0, network.head.length - 1)]},cost,multiply,1.5`;
  return [
    ...(await folderFiles(folder)),
    table("scenarios.csv", "scenario,table,where,column,action,value", count, edit),
  ];
}

/** Every depot has a lane to every customer. Each product lies at three depots, and a few customers want it. */
function productFiles(): SourceFile[] {
  const customers = Math.ceil(lanes / DEPOTS);
  return [
    table(
      "depots.csv",
      "id,product,supply",
      3 * count,
      (row) => `D${row % DEPOTS},P${Math.floor(row / 3)},${random.int(400, 600)}`,
    ),
    table("demands.csv", "id,product,demand", CUSTOMERS_A_PRODUCT * count, (row) => {
      return `C${row % customers},P${Math.floor(row / CUSTOMERS_A_PRODUCT)},${random.int(1, 99)}`;
    }),
    table(
      "lanes.csv",
      "from,to,cost",
      DEPOTS * customers,
      (row) => `D${row % DEPOTS},C${Math.floor(row / DEPOTS)},${random.int(100, 9999) / 100}`,
    ),
  ];
}

async function timed<T>(work: () => Promise<T>): Promise<[T, number]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

const files = kind === "scenarios" ? await scenarioFiles() : productFiles();
let writes = 0;
/** Keeps what the join reads. The scenarios' own files it only has copied. */
const sinkInto = (kept: SourceFile[]): { write(name: string, chunks: Iterable<Uint8Array>): Promise<void> } => ({
  async write(name, chunks) {
    writes++;
    const bytes = Buffer.concat([...chunks]);
    kept.push(memoryFile(name, name.includes("/") ? "" : bytes));
  },
});

const [split, splitSeconds] = await timed(() => runOrSplit({ files, sink: sinkInto([]) }));
if (!("parts" in split)) throw new Error(`this run stays in one invocation: ${split.headline}`);
const parts = Array.from({ length: split.parts }, (): SourceFile[] => []);
const partSeconds: number[] = [];
for (const [index, kept] of parts.entries()) {
  partSeconds.push((await timed(() => runPart({ files, sink: sinkInto(kept) }, index, parts.length)))[1]);
}
const sink = { ...sinkInto([]), copy: async (): Promise<void> => {} };
const partWrites = writes;
const [summary, joinSeconds] = await timed(() => joinParts({ files, sink }, parts));
if (summary.status !== "optimal") throw new Error(summary.headline);

const outputs = Object.keys(summary.outputs).length + 1;
const longest = Math.max(...partSeconds);
const work = partSeconds.reduce((sum, each) => sum + each, splitSeconds + joinSeconds);
// Each output is written into the run's folder, and then into latest/.
const allWrites = partWrites + parts.length + 2 * outputs;
const figures = {
  Parts: parts.length,
  "Reading, to split": `${splitSeconds.toFixed(1)} s`,
  "Longest part": `${longest.toFixed(1)} s`,
  Join: `${joinSeconds.toFixed(1)} s`,
  "All the work": `${work.toFixed(0)} s`,
  "Peak memory": `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
  "Objects written": allWrites,
  ...Object.fromEntries(
    PARTS_AT_ONCE.map((atOnce) => [
      `Time, ${atOnce} parts at once`,
      `${(splitSeconds + Math.ceil(parts.length / atOnce) * longest + joinSeconds).toFixed(0)} s`,
    ]),
  ),
  "Lambda cost": `$${(work * DOLLARS.functionSecond).toFixed(4)}`,
  "S3 cost": `$${(allWrites * DOLLARS.write).toFixed(4)}`,
  "Step Functions cost": `$${((parts.length + 4) * DOLLARS.transition).toFixed(4)}`,
};
console.log(`| | ${count} ${kind} on ${lanes} lanes |\n|---|--:|`);
for (const [name, value] of Object.entries(figures)) console.log(`| ${name} | ${value} |`);
