import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { UsageError } from "../../src/cli/exit.ts";
import { writeOutputFolder } from "../../src/cli/output-folder.ts";
import { runJob } from "../../src/job/run-job.ts";
import { memoryFile } from "../../src/tables/bytes/source.ts";

vi.mock(import("node:fs"), async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

const PLAN = ["lane_prices.csv", "report.html", "shadow_prices.csv", "shipments.csv", "summary.json"];
const NO_PLAN = ["bottlenecks.csv", "report.html", "shipments.partial.csv", "summary.json"];

let dir: string;
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), "laneflow-"));
});
afterEach(() => {
  vi.mocked(renameSync).mockReset();
  rmSync(dir, { recursive: true });
});

const names = (...path: string[]) => readdirSync(join(dir, ...path)).sort();
const read = (...path: string[]) => readFileSync(join(dir, ...path), "utf8");
const snapshot = () => names().map((name) => [name, read(name)]);

/** The only lane carries 10, so a larger demand is infeasible. */
async function planFor(demand: number, out = dir) {
  const files = [
    memoryFile("depots.csv", "id,supply\nA,99"),
    memoryFile("demands.csv", `id,demand\nX,${demand}`),
    memoryFile("lanes.csv", "from,to,cost,capacity\nA,X,1,10"),
  ];
  const { notices } = await writeOutputFolder(out, (sink) => runJob({ files, sink }));
  return notices.map(({ text }) => text).join("\n");
}

test("a new plan replaces the old one, and other files stay", async () => {
  const own = ["changes.csv", "lanes.csv", "notes.txt"];
  for (const name of own) writeFileSync(join(dir, name), "mine");
  expect(await planFor(5)).toBe("");
  expect(await planFor(6)).toBe("");
  expect(names()).toEqual([...PLAN, ...own].sort());
  expect(read("shipments.csv")).toContain("A,X,6");
  expect(own.map((name) => read(name))).toEqual(["mine", "mine", "mine"]);
});

test("a run without a plan moves the earlier plan aside, whole, and says so", async () => {
  await planFor(5);
  expect(await planFor(11)).toContain(join(dir, "earlier-1"));
  expect(names()).toEqual([...NO_PLAN, "earlier-1"].sort());
  expect(await planFor(12)).toBe("");
  expect(await planFor(7)).toBe("");
  expect(names()).toEqual(["earlier-1", ...PLAN]);
  expect(await planFor(11)).toContain("earlier-2");
  expect(names("earlier-1")).toEqual(PLAN);
  expect([read("earlier-1", "shipments.csv"), read("earlier-2", "shipments.csv")].join()).toMatch(/A,X,5[\s\S]*A,X,7/);
});

test("a plan that someone edited is kept", async () => {
  await planFor(5);
  writeFileSync(join(dir, "shipments.csv"), "edited");
  expect(await planFor(6)).toContain("shipments.csv");
  expect(read("earlier-1", "shipments.csv")).toBe("edited");
});

test("files that are in the way, or would pass for a plan, are kept", async () => {
  for (const name of ["summary.json", "shipments.csv"]) writeFileSync(join(dir, name), "mine");
  expect(await planFor(11)).toContain("earlier-1");
  expect(names()).toEqual([...NO_PLAN, "earlier-1"].sort());
  expect(names("earlier-1")).toEqual(["shipments.csv", "summary.json"]);
});

test("a summary cannot claim a file that no run writes", async () => {
  await planFor(5);
  writeFileSync(join(dir, "notes.txt"), read("shipments.csv"));
  const summary = JSON.parse(read("summary.json"));
  summary.outputs["notes.txt"] = summary.outputs["shipments.csv"];
  writeFileSync(join(dir, "summary.json"), JSON.stringify(summary));
  await planFor(6);
  expect(names()).toContain("notes.txt");
});

test("a run that throws leaves the folder as it was", async () => {
  await planFor(5);
  const before = snapshot();
  const run = writeOutputFolder(dir, async (sink) => {
    await sink.write("shipments.csv", [Buffer.from("half")]);
    await sink.write("../shipments.csv", []);
  });
  await expect(run).rejects.toThrow("not a plain file name");
  expect(snapshot()).toEqual(before);
});

test("a file that cannot be replaced leaves the folder as it was, and at no step does a mixture have a summary", async () => {
  const actual = await vi.importActual<typeof import("node:fs")>("node:fs");
  await planFor(5);
  const before = snapshot();
  for (let failAt = 0; failAt < 2 * PLAN.length; failAt++) {
    let step = 0;
    const seen: string[][] = [];
    vi.mocked(renameSync).mockImplementation((from, to) => {
      if (step++ === failAt) throw new Error("EBUSY");
      actual.renameSync(from, to);
      if (step <= failAt) seen.push(names());
    });
    await expect(planFor(6)).rejects.toThrow("left as it was");
    expect(snapshot()).toEqual(before);
    expect(seen.flat()).not.toContain("summary.json");
  }
});

test("what a killed run left is cleared away", async () => {
  const stage = join(dir, `.laneflow-${spawnSync(process.execPath, ["-e", ""]).pid}-abc`);
  mkdirSync(stage);
  writeFileSync(join(stage, "summary.json"), "{}");
  writeFileSync(join(dir, "lane_prices.csv"), "moved in just before the end");
  await planFor(11);
  expect(names()).toEqual([...NO_PLAN, "earlier-1"].sort());
});

test("a run that is still going keeps the folder to itself", async () => {
  mkdirSync(join(dir, `.laneflow-${process.ppid}-abc`));
  await expect(planFor(5)).rejects.toThrow("another run");
  expect(names()).toHaveLength(1);
});

test("a file is no output folder", async () => {
  writeFileSync(join(dir, "file"), "");
  await expect(planFor(5, join(dir, "file"))).rejects.toThrow(UsageError);
});
