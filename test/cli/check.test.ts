import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { runCommand } from "../support/command.ts";

let dir: string;
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), "laneflow-check-"));
});
afterEach(() => rmSync(dir, { recursive: true }));

const laneflow = (...args: string[]) => runCommand(args);

test("the starter files check and plan", async () => {
  const folder = join(dir, "new", "network");
  expect((await laneflow("init", folder)).status).toBe(0);
  expect(await laneflow("check", folder)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/valid: 3 depots with a supply of 210/),
  });
  expect((await laneflow("plan", folder, "--out", join(dir, "plan"))).status).toBe(0);
});

test("init writes nothing beside an input file", async () => {
  writeFileSync(join(dir, "Lanes.tsv"), "mine");
  expect(await laneflow("init", dir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already holds Lanes.tsv"),
  });
  expect([readdirSync(dir), readFileSync(join(dir, "Lanes.tsv"), "utf8")]).toEqual([["Lanes.tsv"], "mine"]);
});

test("check shows how each file was read, and takes the decimal flag", async () => {
  writeFileSync(join(dir, "depots.csv"), "Warehouse;On Hand;Manager\nA;1.200;x\n");
  writeFileSync(join(dir, "demands.csv"), "id,demand\nB,5\n");
  writeFileSync(join(dir, "lanes.csv"), ",B\nA,1\n");
  expect(await laneflow("check", dir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('depots.csv:2: On Hand is "1.200"'),
  });
  const { status, stdout } = await laneflow("check", dir, "--decimal", "comma");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /semicolon-separated, decimal comma.*On Hand +-> +supply.*Manager +-> +\(not used\).*cost matrix.*supply of 1200/s,
  );
});

test("a missing folder and an unknown encoding are usage errors", async () => {
  expect(await laneflow("check", join(dir, "absent"))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("does not exist"),
  });
  expect(await laneflow("check", dir, "--encoding", "x")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--encoding is "x"'),
  });
});
