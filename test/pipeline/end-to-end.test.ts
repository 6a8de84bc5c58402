/** The bundles that are deployed, driven by notifications, and used through the commands as a planner would. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { localEnvironment } from "../../local/emulator.ts";
import { startPipeline } from "../../local/pipeline.ts";
import { runCommand, runScript, spawnCommand } from "../support/command.ts";
import { codeBlocks } from "../support/markdown.ts";
import { LONG, sized } from "../support/sized.ts";
import { PLANNER, recordCalls } from "./support/iam.ts";
import { lanes, network } from "./support/networks.ts";

const scratch = mkdtempSync(join(tmpdir(), "laneflow-pipeline-"));
const { NODE_COMPILE_CACHE } = process.env;
const calls = recordCalls();
const logs = [];
const notices = [];
let pipeline: Awaited<ReturnType<typeof startPipeline>>;

beforeAll(async () => {
  pipeline = await startPipeline({
    context: { quietSeconds: 1 },
    prepare: calls.attach,
    onLog: (line) => logs.push(line),
    onNotice: (notice) => notices.push(notice),
  });
});
afterAll(async () => {
  await pipeline.stop();
  rmSync(scratch, { recursive: true });
});

const shellWith = (env) => ({ cwd: scratch, env: { ...env, NODE_COMPILE_CACHE } });
const plannerShell = () => shellWith({ ...localEnvironment(pipeline.endpoint, PLANNER), LANEFLOW_BUCKET: "laneflow" });
const laneflow = (...args) => runCommand(args, plannerShell());
const spawned = (...args) => spawnCommand(args, plannerShell());

function folderOf(name, files) {
  mkdirSync(join(scratch, name), { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(scratch, name, file), text);
  return name;
}
const contents = (name) =>
  Object.fromEntries(
    readdirSync(join(scratch, name)).map((file) => [file, readFileSync(join(scratch, name, file), "utf8")]),
  );
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

test("the example goes from upload to download, and is the plan that the command makes", async () => {
  const example = resolve("examples/europe");
  expect(await spawned("submit", example, "--network", "europe", "--wait")).toMatchObject({ status: 0 });
  expect(await spawned("fetch", "europe", "--out", "fetched")).toMatchObject({ status: 0 });
  await laneflow("plan", example, "--out", "planned");
  expect(JSON.parse(contents("fetched")["summary.json"]).status).toBe("optimal");
  expect(contents("fetched")).toEqual(contents("planned"));
});

test.runIf(LONG)("files too large for one request go up in parts, or whole, and so do the plan's", async () => {
  const carried = `from,to,cost,note\n${Array.from({ length: 30_000 }, () => `Plant,Shop,4,${"x".repeat(400)}\n`).join("")}`;
  const files = { ...network(1), "lanes.csv": carried.replace("note", "capacity,note").replaceAll(",4,", ",4,1,") };
  Object.assign(files, { "depots.csv": "id,supply\nPlant,30000\n", "demands.csv": "id,demand\nShop,30000\n" });
  await pipeline.bucket.put("inputs/large/lanes.csv", files["lanes.csv"]);
  expect(await laneflow("submit", folderOf("large", files), "--network", "large", "--wait")).toMatchObject({
    status: 0,
  });
  const fetched = await laneflow("fetch", "large", "--out", "large-plan");
  expect(fetched.stdout).toMatch(/Total cost +120000\n/);
  expect(contents("large-plan")["shipments.csv"].length).toBeGreaterThan(11 << 20);
});

test("submit uploads nothing of a faulty set", async () => {
  const faulty = folderOf("faulty", network("free"));
  const { status, stderr } = await laneflow("submit", faulty, "--network", "faulty");
  expect([status, stderr]).toEqual([2, expect.stringContaining("lanes.csv:2")]);
  expect(await pipeline.bucket.files("inputs/faulty/")).toEqual([]);
});

test("after a later failure, fetch gives the earlier plan with a warning, and the night's outcome by its date", async () => {
  await laneflow("submit", folderOf("small", network(731.19)), "--network", "Süd + Ost", "--wait");
  const tight = folderOf("small", { "lanes.csv": lanes(731.19, 3) });
  expect(await laneflow("submit", tight, "--network", "Süd + Ost", "--wait")).toMatchObject({ status: 3 });
  expect(await laneflow("fetch", "Süd + Ost", "--out", "small-plan")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("7321.9"),
    stderr: expect.stringContaining("A later attempt is infeasible"),
  });

  await pipeline.fireNight(new Date("2031-03-02T04:30:00Z"));
  // The digest, which follows these notices, links to the nights' folders too.
  const isOfNight = ({ Message, MessageAttributes }) =>
    MessageAttributes.kind.Value === "night" && Message.includes("/nightly/");
  await eventually(() => expect(notices.filter(isOfNight)).toHaveLength(sized(2, 3)));
  const night = await laneflow("fetch", "Süd + Ost", "--out", "night", "--date", "2031-03-02");
  expect(night).toMatchObject({ status: 3, stderr: expect.stringContaining("less than an hour") });
  expect(contents("night")).toHaveProperty(["bottlenecks.csv"]);
  expect((await laneflow("status")).stdout).toMatch(/^Süd \+ Ost +infeasible /m);
});

test("the README's commands upload a folder, list it and download its plan", async () => {
  folderOf("my-network", network(4));
  const block = codeBlocks("README.md", "sh").find((code) => code.includes("laneflow submit"));
  const printed = [];
  for (const line of block.replace(/ *#.*/g, "").trim().split("\n")) {
    const result = await laneflow(...line.replace(/^npx laneflow /, "").split(" "));
    expect(result, line).toMatchObject({ status: 0, stderr: "" });
    printed.push(result.stdout);
  }
  expect(printed.join("")).toMatch(/^north +optimal /m);
  expect(JSON.parse(contents("plan")["summary.json"]).total_cost).toBe("50");
});

test("fetch refuses a file that does not match its checksum, and leaves the folder as it was", async () => {
  const { run_id, folder } = JSON.parse((await laneflow("status", "europe", "--json")).stdout);
  const before = contents("fetched");
  await pipeline.bucket.put(`${folder}shipments.csv`, `${before["shipments.csv"]}extra`);
  const fetched = await laneflow("fetch", "europe", "--out", "fetched", "--run", run_id);
  expect(fetched).toMatchObject({ status: 1, stderr: expect.stringContaining("shipments.csv does not match") });
  expect(contents("fetched")).toEqual(before);
});

test.each([
  [["status", "nowhere"], "no network"],
  [["status", "--bucket", "nothing"], "no bucket"],
  [["fetch", "europe", "--out", "x", "--date", "2031-01-01"], "no finished run"],
  [["fetch", "../europe", "--out", "x"], "cannot name a network"],
])("%j is a mistake of usage", async (parameters, text) => {
  expect(await laneflow(...parameters)).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
});

test("logs are JSON, count outcomes, and hold nothing of the files", async () => {
  await pipeline.bucket.put("inputs/Süd + Ost/lanes.csv", lanes("731.19 or so"));
  await eventually(() => expect(logs.some((line) => line.includes('"Invalid":1'))).toBe(true));
  expect(notices.map(({ Message }) => Message).join()).toContain("Shop");
  expect(logs.map((line) => JSON.parse(line)).filter(({ level }) => level === "ERROR")).toEqual([]);
  expect(logs.join("\n")).not.toMatch(/731\.19|7321\.9|Plant|Shop/);
});

test("the policies allow every call that the bundles and the commands made", async () => {
  const { callers, denied } = await calls.judge(pipeline.wiring);
  expect(denied.filter(({ resource }) => resource !== "arn:aws:s3:::nothing")).toEqual([]);
  expect(callers.size).toBeGreaterThanOrEqual(4);
});

test("npm start plans the user's folder from where the user stands, whatever the shell's AWS settings", async () => {
  folderOf("home/mine", { ...network(1), "lanes.csv": lanes(1, 3), "settings.json": '{"trigger": "nightly"}' });
  const shell = { INIT_CWD: join(scratch, "home"), AWS_PROFILE: "absent", AWS_USE_FIPS_ENDPOINT: "true" };
  const { status, stdout } = await runScript(
    "local/start.ts",
    ["mine", "--out", "plan"],
    shellWith({
      ...localEnvironment("http://127.0.0.1:9"),
      ...shell,
    }),
  );
  expect([status, stdout]).toEqual([3, expect.stringMatching(/Open the report: file:.*home\/plan\/report.html\n$/)]);
  expect(JSON.parse(contents("home/plan")["summary.json"]).unmet_demand).toBe("7");
});

test.runIf(LONG)("npm run local serves until it is interrupted, fires the night, and refuses web pages", async () => {
  const server = spawn(process.execPath, ["local/serve.ts", "--port", "0"]);
  let output = "";
  server.stdout.on("data", (chunk) => {
    output += chunk;
  });
  try {
    await eventually(() => expect(output).toContain("Notifications appear here"));
    const [endpoint] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
    await laneflow(
      "submit",
      folderOf("served", network(1)),
      "--network",
      "served",
      "--endpoint-url",
      endpoint,
      "--wait",
    );
    await fetch(`${endpoint}/_laneflow/night?date=2031-03-02`, { method: "POST" });
    await eventually(() => expect(output).toContain("plans/served/nightly/2031-03-02/"));
    expect((await fetch(`${endpoint}/laneflow`, { headers: { origin: "http://127.0.0.1:1" } })).status).toBe(403);
  } finally {
    server.kill("SIGINT");
  }
  expect(await once(server, "exit")).toEqual([0, null]);
});
