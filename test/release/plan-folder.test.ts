/** An input folder, and the plan that release 0.1.0 made of it. */
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { runCommand } from "../support/command.ts";
import { planFolder, rowsOf } from "../support/plans.ts";

const RELEASE = "test/release/0.1.0";
const contents = (dir: string) =>
  Object.fromEntries(readdirSync(dir).map((name) => [name, readFileSync(join(dir, name), "utf8")]));
const input = contents(`${RELEASE}/input`);
const plan = contents(`${RELEASE}/plan`);
const { columns } = JSON.parse(readFileSync(`${RELEASE}/offers.json`, "utf8"));
const withLanes = (from: string, to: string) => ({ ...input, "lanes.csv": input["lanes.csv"].replace(from, to) });

const scratch = mkdtempSync(join(tmpdir(), "laneflow-release-"));
afterAll(() => rmSync(scratch, { recursive: true }));
const laneflow = (...args: string[]) => runCommand(args);

test("the input gets the same CSV files, and a summary with the same fields", async () => {
  const { files, summary } = await planFolder(input);
  for (const name of ["shipments.csv", "shadow_prices.csv", "lane_prices.csv"]) expect(files[name]).toBe(plan[name]);
  const { headline, messages, outputs, ...figures } = JSON.parse(plan["summary.json"]);
  expect(summary).toMatchObject({ ...figures, headline: expect.any(String) });
  expect(summary.messages).toContainEqual(messages[0]);
  expect(summary.outputs["shipments.csv"]).toEqual(outputs["shipments.csv"]);
});

test("the files of an infeasible run begin with the same columns", async () => {
  const { files } = await planFolder(withLanes("2.7,,", "2.7,,1"));
  for (const name of ["bottlenecks.csv", "shipments.partial.csv"]) {
    expect(files[name].slice(0, columns[name].length + 1)).toMatch(new RegExp(`^${columns[name]}[,\n]$`));
  }
});

test("verify proves the stored plan", async () => {
  expect(await laneflow("verify", `${RELEASE}/input`, `${RELEASE}/plan`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("feasible and optimal"),
  });
});

test("after a rate changes, the stored plan is found dearer, is compared, and is planned over", async () => {
  const [later, out] = [join(scratch, "later"), join(scratch, "plan")];
  cpSync(`${RELEASE}/input`, later, { recursive: true });
  cpSync(`${RELEASE}/plan`, out, { recursive: true });
  writeFileSync(join(later, "lanes.csv"), withLanes("2.2,,20", "9,,20")["lanes.csv"]);
  expect((await laneflow("verify", later, out)).status).toBe(5);

  expect((await laneflow("plan", later, "--out", out, "--previous", out)).status).toBe(0);
  const changes = contents(out)["changes.csv"];
  expect(changes.startsWith(columns["changes.csv"])).toBe(true);
  expect(
    rowsOf(changes)
      .map((row) => `${row.lane || row.previous_lane} ${row.quantity_change}`)
      .sort(),
  ).toEqual(["L4 -20", "L5 20"]);
  // 20 units at 2 + 2.7 in place of 1.25 + 0.1 + 2.2.
  expect(await laneflow("diff", `${RELEASE}/plan`, out)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("335.1 -> 358.1 (+23)"),
  });
});
