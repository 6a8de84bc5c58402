/** `npm run bench`: see docs/performance.md. Prints Markdown tables, and fails when two solvers disagree on a cost. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { buildLemon, type Timing, timePlan, timeSolve } from "./contestants.ts";
import { benchDecisions } from "./decisions/race.ts";
import type { Network } from "./draft.ts";
import { FAMILIES } from "./families.ts";
import { writeDimacs, writeTables } from "./files.ts";
import { solveWithHighs } from "./highs.ts";
import { benchCatalogs } from "./products.ts";
import { generate, VARIANTS } from "./variants.ts";

const PEER_LIMIT_SECONDS = 120;
const HIGHS_MOST_LANES = 200_000;
const EVERY_NETWORK = Object.keys(FAMILIES).flatMap((family) =>
  family === "echelon" || family === "periods"
    ? [family, ...Object.keys(VARIANTS).map((v) => `${family}+${v}`)]
    : family,
);

const program = new Command("npm run bench --")
  .argument("[networks...]", "families, with any variants: echelon+short", EVERY_NETWORK)
  .option("--lanes <counts>", "sizes, separated by commas", "100000")
  .option("--seed <number>", "the networks' seed", "1")
  .option("--runs <number>", "runs to take the median of", "3")
  .option("--engine <engine>", "Laneflow's engine", "auto")
  .option("--job", "time `laneflow plan` from CSV in to every file out, instead of the solvers")
  .option("--catalog [names...]", "time the whole job on products and periods instead: shared:30:1000:8")
  .option("--decisions [names...]", "search for trucks, depots, lanes and sources instead: depots-few")
  .option("--seconds <number>", "the time that each search for decisions gets", "60")
  .option("--no-peers", "leave HiGHS out of the decisions")
  .parse();
const options = program.opts<{
  lanes: string;
  seed: string;
  runs: string;
  engine: string;
  job?: boolean;
  catalog?: string[] | true;
  decisions?: string[] | true;
  seconds: string;
  peers: boolean;
}>();

const folder = mkdtempSync(join(tmpdir(), "laneflow-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const file = join(folder, "network.min");
const lemon = options.job || options.catalog || options.decisions ? undefined : buildLemon(folder);

const repeat = <T>(run: () => T): T[] => Array.from({ length: Number(options.runs) }, run);
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
const row = (cells: readonly string[]): void => console.log(`| ${cells.join(" | ")} |`);
const seconds = (value: number): string => `${Number(value.toPrecision(2))} s`;

function agree(peer: string, theirs: string, ours: string): void {
  if (theirs !== ours) throw new Error(`${peer} finds a cost of ${theirs}, and Laneflow ${ours}`);
}

function highsCell(network: Network, ours: Timing): string {
  if (network.tail.length > HIGHS_MOST_LANES) return "not run";
  const answer = solveWithHighs(network, PEER_LIMIT_SECONDS);
  if (answer.status === "unfinished") return `over ${PEER_LIMIT_SECONDS} s`;
  agree("HiGHS", `${Math.round(answer.cost)}`, ours.cost);
  return seconds(answer.seconds);
}

function raceSolvers(network: Network): string[] {
  writeDimacs(file, network);
  const rounds = repeat(() => {
    const ours = timeSolve(file, network.form, options.engine);
    const peers = (["simplex", "scaling"] as const).map((method) =>
      lemon?.(file, network.form, method, PEER_LIMIT_SECONDS),
    );
    for (const peer of peers) if (peer) agree("LEMON", peer.cost, ours.cost);
    return { ours, peers };
  });
  const ours = median(rounds.map((round) => round.ours.seconds));
  const peers = [0, 1].map((method) => median(rounds.map((round) => round.peers[method]?.seconds ?? Infinity)));
  const missing = lemon ? `over ${PEER_LIMIT_SECONDS} s` : "not installed";
  const speedUp = Math.min(...peers) / ours;
  return [
    seconds(ours),
    ...peers.map((time) => (time === Infinity ? missing : seconds(time))),
    speedUp === Infinity ? "" : `${Number(speedUp.toPrecision(2))}x`,
    highsCell(network, rounds[0].ours),
  ];
}

function timeJob(network: Network): string[] {
  writeTables(join(folder, "in"), network);
  writeDimacs(file, network);
  const solves = repeat(() => timeSolve(file, network.form, "auto"));
  const jobs = repeat(() => timePlan(join(folder, "in"), join(folder, "out")));
  const { total_cost } = JSON.parse(readFileSync(join(folder, "out", "summary.json"), "utf8"));
  agree("the CSV plan", `${Math.round(total_cost * 100)}`, solves[0].cost);
  return [
    seconds(median(solves.map((run) => run.seconds))),
    seconds(median(jobs.map((run) => run.seconds))),
    `${Math.round(median(jobs.map((run) => run.megabytes)))} MB`,
  ];
}

const columns = options.job
  ? ["Solver alone", "Whole job", "Peak memory"]
  : ["Laneflow", "LEMON simplex", "LEMON cost scaling", "Speed-up", "HiGHS"];
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}, seed ${options.seed}\n`);
if (options.decisions) {
  await benchDecisions(options.decisions, {
    seed: Number(options.seed),
    seconds: Number(options.seconds),
    withPeers: options.peers,
  });
  process.exit();
}
if (options.catalog) {
  await benchCatalogs(options.catalog, folder, Number(options.seed), Number(options.runs));
  process.exit();
}
row(["Network", "Lanes", ...columns]);
row(["---", ...["", ...columns].map(() => "--:")]);
for (const lanes of options.lanes.split(",").map(Number)) {
  for (const name of program.processedArgs[0] as string[]) {
    const network = generate(name, lanes, Number(options.seed));
    row([name, lanes.toLocaleString("en-US"), ...(options.job ? timeJob(network) : raceSolvers(network))]);
  }
}
