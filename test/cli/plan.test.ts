import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { runCommand } from "../support/command.ts";

let dir: string;
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), "laneflow-"));
  writeFileSync(join(dir, "depots.csv"), "id,supply\nMill,5");
  writeFileSync(join(dir, "demands.csv"), "id,demand\nShop,9");
  writeFileSync(join(dir, "lanes.csv"), "from,to,cost\nMill,Shop,1.5");
});
afterEach(() => rmSync(dir, { recursive: true }));

const plan = (...flags: string[]) => runCommand(["plan", dir, "--out", dir, ...flags]);

test("plans into the input folder, night after night, with unmet demand first", async () => {
  const first = await plan("--previous", join(dir, "none"));
  expect(first.status).toBe(0);
  expect(first.stdout).toMatch(/^Unmet demand: 4 of 9\.[\s\S]*Total cost +7\.5\n/);
  expect(first.stderr).toContain("not compared");

  writeFileSync(join(dir, "depots.csv"), "id,supply\nMill,20");
  expect(await plan("--previous", dir)).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(dir, "changes.csv"), "utf8")).toContain("Mill,Shop");
});

test.each([
  [2, "Mill,Shop,free", [], 'lanes.csv:2: cost is "free"'],
  [3, "Mill,Shop,1", ["--form", "leq"], "Form geq (or auto)"],
  [4, "Mill,Shop,1\nShop,Mill,-2", [], "gains 1"],
])("exits with %i and gives the reason once, on standard error", async (status, lanes, flags, reason) => {
  writeFileSync(join(dir, "lanes.csv"), `from,to,cost\n${lanes}`);
  const run = await plan(...flags);
  expect(run.status).toBe(status);
  expect(run.stdout).toMatch(/^No plan/);
  expect(run.stdout).not.toContain(reason);
  expect(run.stderr).toContain(reason);
  expect(run.stderr).not.toMatch(/^\s+at /m);
});
