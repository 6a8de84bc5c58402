import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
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
  return { ...fs, renameSync: vi.fn(fs.renameSync), mkdirSync: vi.fn(fs.mkdirSync) };
});

const PLAN = ["lane_prices.csv", "report.html", "shadow_prices.csv", "shipments.csv", "summary.json"];
const NO_PLAN = ["bottlenecks.csv", "report.html", "shipments.partial.csv", "summary.json"];

let dir: string;
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), "laneflow-"));
});
afterEach(() => {
  vi.mocked(renameSync).mockReset();
  vi.mocked(mkdirSync).mockReset();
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

test("of two runs that meet, one waits for the other to step back", async () => {
  const rival = join(dir, `.laneflow-${process.ppid}-abc`);
  mkdirSync(rival);
  setTimeout(() => rmSync(rival, { recursive: true }), 60);
  expect(await planFor(5)).toBe("");
  expect(names()).toEqual(PLAN);
});

test("Ctrl-C in the middle of writing leaves the folder as it was", async () => {
  await planFor(5);
  const before = snapshot();
  const script = `const { writeOutputFolder } = await import("./src/cli/output-folder.ts");
    await writeOutputFolder(process.argv[1], async (sink) => {
      await sink.write("shipments.csv", ["half"]);
      console.log("writing");
      await new Promise((done) => setTimeout(done, 60000));
    });`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", script, dir]);
  await once(child.stdout, "data");
  expect(names()).toHaveLength(PLAN.length + 1);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(snapshot()).toEqual(before);
});

const diskFault = (code: string) => () => {
  throw Object.assign(new Error(code), { code });
};

test("a read-only disk is called that, however deep the folder", async () => {
  vi.mocked(mkdirSync).mockImplementation(diskFault("EROFS"));
  await expect(planFor(5, join(dir, "a/b"))).rejects.toThrow(`${join(dir, "a/b")} is on a read-only disk`);
});

test("a full disk is reported with the file, and that the earlier plan is safe", async () => {
  await planFor(5);
  const before = snapshot();
  const run = writeOutputFolder(dir, (sink) => sink.write("shipments.csv", { [Symbol.iterator]: diskFault("ENOSPC") }));
  await expect(run).rejects.toThrow(/shipments.csv could not be written, since the disk is full. Any earlier plan/);
  expect(snapshot()).toEqual(before);
});

test("a run's subfolders are replaced whole, and kept if someone has added to them", async () => {
  const runWith = (...files: string[]) =>
    writeOutputFolder(dir, async (sink) => {
      const digest = { sha256: createHash("sha256").update("x").digest("hex"), bytes: 1 };
      const outputs = Object.fromEntries(["shipments.csv", ...files].map((name) => [name, digest]));
      for (const name of Object.keys(outputs)) await sink.write(name, [Buffer.from("x")]);
      await sink.write("summary.json", [Buffer.from(JSON.stringify({ format: 1, status: "feasible", outputs }))]);
    });
  await runWith("scenarios/a/shipments.csv", "scenarios/b/shipments.csv");
  await runWith("scenarios/b/shipments.csv");
  expect(names("scenarios")).toEqual(["b"]);
  await runWith();
  expect(names()).toEqual(["shipments.csv", "summary.json"]);
  await runWith("scenarios/b/shipments.csv");
  writeFileSync(join(dir, "scenarios/b/notes.txt"), "mine");
  await runWith();
  expect(read("earlier-1/scenarios/b/notes.txt")).toBe("mine");
  await expect(runWith("scenarios/../../out")).rejects.toThrow("not a plain file name");
});
