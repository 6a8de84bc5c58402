/**
 * A bucket as release 0.1.0 left it. North has two runs and a night. South has a run, and then a submit that stopped
 * before its last file, lanes.csv.
 */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { run as fetchPlan } from "../../src/cli/remote/fetch.ts";
import { run as showStatus } from "../../src/cli/remote/status.ts";
import { demands, lanes, network } from "../pipeline/support/networks.ts";
import { startRig } from "../pipeline/support/rig.ts";
import { rowsOf, verify } from "../support/plans.ts";
import { printedBy } from "../support/printed.ts";

const { objects, texts } = JSON.parse(readFileSync("test/release/0.1.0/bucket.json", "utf8"));
const stored = (folder: string) =>
  Object.fromEntries(
    objects.flatMap(({ key, text }) => (key.startsWith(folder) ? [[key.slice(folder.length), texts[text]]] : [])),
  );
const north = JSON.parse(stored("plans/north/")["status.json"]);

const scratch = mkdtempSync(join(tmpdir(), "laneflow-release-"));
let rig: Awaited<ReturnType<typeof startRig>>;

beforeAll(async () => {
  rig = await startRig();
  // An upload is known by its time as well as by its bytes.
  for (const { key, modified, metadata, text } of objects) {
    vi.setSystemTime(modified);
    await rig.bucket.put(key, texts[text], { metadata });
  }
  await rig.forgetUploads();
  vi.setSystemTime("2031-03-03T04:30:00Z");
});
afterAll(async () => {
  await rig.stop();
  rmSync(scratch, { recursive: true });
});

const printed = (command) => printedBy(() => command({ bucket: rig.bucket.name, endpointUrl: rig.endpoint }));

test("status reads both networks", async () => {
  expect(await printed((flags) => showStatus(undefined, flags))).toEqual({
    code: 0,
    text: expect.stringMatching(/^north +optimal .*^south +waiting /ms),
  });
});

test.each([
  ["latest", {}, "plans/north/latest/"],
  ["night", { date: "2031-03-02" }, "plans/north/nightly/2031-03-02/"],
  ["run", { run: north.run_id }, north.folder],
])("fetch brings the %s whole, and it is proved", async (name, choice, folder) => {
  const out = join(scratch, name);
  expect(await printed((flags) => fetchPlan("north", { ...flags, ...choice, out }))).toMatchObject({ code: 0 });
  const fetched = Object.fromEntries(readdirSync(out).map((file) => [file, readFileSync(join(out, file), "utf8")]));
  const { "night.json": _, ...plan } = stored(folder);
  expect(fetched).toMatchObject(plan);
  expect(await verify(stored("inputs/north/"), fetched)).toMatchObject({ status: "optimal", cost: "40" });
});

test("the next night plans north under the same keys, and does not take south's mixture for a set", async () => {
  await rig.fireNight("2031-03-03T04:30:00Z");
  await rig.settle();
  const night = await rig.folder("plans/north/nightly/2031-03-03/");
  const before = stored("plans/north/nightly/2031-03-02/");
  expect(Object.keys(night)).toEqual(expect.arrayContaining(Object.keys(before)));
  expect(night["shipments.csv"]).toBe(before["shipments.csv"]);
  const fields = (json: string) => Object.keys(JSON.parse(json));
  expect(fields(night["night.json"])).toEqual(expect.arrayContaining(fields(before["night.json"])));
  const status = await rig.status("north");
  expect(status).toMatchObject({ format: 1, state: "optimal", night: "2031-03-03" });
  expect(Object.keys(status)).toEqual(expect.arrayContaining(Object.keys(north)));

  expect(await rig.status("south")).toMatchObject({ state: "waiting", reason: expect.stringContaining("lanes.csv") });
  expect(await rig.folder("plans/south/latest/")).toEqual(stored("plans/south/latest/"));
});

test("the unfinished submit is finished, and its plan is compared with the stored one", async () => {
  await rig.submit("south", { ...network(7), "demands.csv": demands(20) });
  await rig.settle();
  const latest = await rig.folder("plans/south/latest/");
  expect(JSON.parse(latest["summary.json"]).total_cost).toBe("160");
  expect(rowsOf(latest["changes.csv"])).toMatchObject([{ previous_quantity: "10", quantity: "20" }]);
});

test("going back to north's first files counts the changes from its second", async () => {
  await rig.upload("north", { "lanes.csv": lanes(2) });
  await rig.settle();
  const latest = await rig.folder("plans/north/latest/");
  expect(JSON.parse(latest["summary.json"]).total_cost).toBe("30");
  expect(rowsOf(latest["changes.csv"])).toMatchObject([{ previous_unit_cost: "3", unit_cost: "2" }]);
});

test("no stored run or night was touched by all that", async () => {
  const kept = objects.filter(({ key }) => /\/(runs|nightly)\//.test(key));
  expect(kept.length).toBeGreaterThan(20);
  for (const { key, text } of kept) expect((await rig.bucket.read(key))?.text, key).toBe(texts[text]);
});
