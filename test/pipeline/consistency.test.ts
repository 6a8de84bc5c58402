import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  UploadPartCommand,
} from "@aws-sdk/client-s3";
import { SendMessageCommand } from "@aws-sdk/client-sqs";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { receive } from "../../local/event-source.ts";
import { LONG, sized } from "../support/sized.ts";
import { undated } from "./support/folders.ts";
import { demands, depots, lanes, network } from "./support/networks.ts";
import { answer, isWrite, startRig } from "./support/rig.ts";

const longTest = test.runIf(LONG);
let rig: Awaited<ReturnType<typeof startRig>>;

beforeAll(async () => {
  rig = await startRig({ timeZone: "America/Los_Angeles" });
});
afterEach(() => rig.reset());
afterAll(() => rig.stop());

const plan = (name, files) => rig.plan(name, files);
const latestCost = async (name) => (await rig.json(`plans/${name}/latest/summary.json`))?.total_cost;
const runsOf = (name) => rig.bucket.folders(`plans/${name}/runs/`);
const subjects = async () => (await rig.notices()).map(({ Subject }) => Subject);

/** Does something once, just before the first call that matches. */
function onceBefore(matches, action) {
  rig.intercept = async (call, send) => {
    if (matches(call)) {
      rig.intercept = undefined;
      await action(call);
    }
    return send();
  };
}
/** The list fills with the keys that are written from now on. */
function recordWrites() {
  const keys = [];
  rig.intercept = (call, send) => {
    if (isWrite(call)) keys.push(call.input.Key);
    return send();
  };
  return keys;
}
const killAt = (matches) => {
  rig.intercept = (call, send) =>
    call.invocation.name === "solver" && matches(call) ? call.invocation.kill() : send();
};
const writeTo = (part) => (call) => isWrite(call) && Boolean(call.input.Key?.includes(part));

describe("uploads", () => {
  test("three slow uploads over an earlier set make one run and one notice", async () => {
    await plan("a", network(1));
    await rig.notices();
    for (const file of Object.entries({ "depots.csv": depots(2), "demands.csv": demands(20), "lanes.csv": lanes(3) })) {
      await rig.upload("a", Object.fromEntries([file]));
      rig.advance(45);
      while ((await rig.deliver("intake")) || (await rig.deliver("solver")));
    }
    await rig.settle();
    expect(await latestCost("a")).toBe("100");
    expect(await runsOf("a")).toHaveLength(2);
    expect(await subjects()).toHaveLength(1);
  });

  test("a missing file is named, with the file that is nearly right", async () => {
    const status = await plan("a", { "depots.csv": depots(1), "demands.csv": demands(1), "lanes (1).csv": lanes(1) });
    expect(status).toMatchObject({ state: "waiting", reason: "Waiting for lanes.csv.", latest: null });
    expect(JSON.stringify(status.messages)).toContain("lanes (1).csv");
    expect(await subjects()).toEqual(["[Laneflow] a: no new plan (waiting). Waiting for lanes.csv."]);
  });

  longTest("a misnamed file beside a whole set is reported, since its owner thinks it is planned", async () => {
    const { run_id } = await plan("a", network(1));
    await rig.notices();
    expect(await plan("a", { "lane.csv": lanes(2) })).toMatchObject({ state: "optimal", run_id });
    expect((await rig.notices())[0].Message).toContain('"lane.csv" is not read');
  });

  test.each(["Süd + Ost", "100% a&b=c?#", "東京 <b>"].slice(0, sized(2, 3)))(
    "the name %s and upper-case extensions work",
    async (name) => {
      await plan(name, { "Depots.CSV": depots(1), "DEMANDS.csv": demands(10), "lanes.Csv": lanes(4) });
      expect(await latestCost(name)).toBe("50");
      expect((await subjects())[0]).toContain(`[Laneflow] ${name}: `);
    },
  );

  longTest("a subject is one line of under 100 bytes, cut between characters", async () => {
    await plan(`a\u2028${"🚚".repeat(30)}`, network(1));
    expect(await subjects()).toEqual([`[Laneflow] a ${"🚚".repeat(21)}`]);
  });

  longTest("files directly under inputs/ are the network default", async () => {
    for (const [name, text] of Object.entries(network(2))) await rig.bucket.put(`inputs/${name}`, text);
    await rig.settle();
    expect(await latestCost("default")).toBe("30");
  });

  test("test events, folder markers and hidden files leave no trace", async () => {
    const MessageBody = JSON.stringify({ Service: "Amazon S3", Event: "s3:TestEvent", Bucket: "laneflow" });
    await rig.sqs.send(new SendMessageCommand({ QueueUrl: rig.functions.intake.queue, MessageBody }));
    await rig.upload("a", {
      "": new Uint8Array(),
      "old/": "",
      "~$lanes.xlsx": "x",
      "old/Thumbs.db": "x",
      ".DS_Store": "x",
    });
    await rig.fireNight("2031-03-02T12:30:00Z");
    await rig.settle();
    expect(await rig.bucket.folders("plans/")).toEqual([]);
    expect(await rig.backlog()).toEqual([]);
  });

  test("a malformed notification is dead-lettered alone", async () => {
    await rig.sqs.send(new SendMessageCommand({ QueueUrl: rig.functions.intake.queue, MessageBody: "{" }));
    await plan("a", network(1));
    expect(await latestCost("a")).toBe("20");
    const dead = rig.wiring("AWS::SQS::Queue").find(({ name }) => name.includes("DeadUploads")).ref;
    expect((await receive(rig.sqs, dead, 10)).Records.map(({ body }) => body)).toEqual(["{"]);
    await rig.purge(dead);
  });

  test("the same files again are the same run, and no news", async () => {
    const first = await plan("a", network(1));
    await rig.notices();
    expect(await plan("a", network(1))).toMatchObject({ run_id: first.run_id, latest: first.latest });
    expect(await subjects()).toEqual([]);
  });

  longTest("deleting an input leaves latest/, and deleting the settings plans without them", async () => {
    const plain = await plan("a", network(1));
    expect((await plan("a", { "settings.json": '{"form": "eq"}' })).state).toBe("infeasible");
    await rig.bucket.remove("inputs/a/settings.json");
    await rig.settle();
    expect(await rig.status("a")).toMatchObject({ state: "optimal", run_id: plain.run_id });
    await rig.bucket.remove("inputs/a/lanes.csv");
    await rig.settle();
    expect(await rig.status("a")).toMatchObject({ state: "waiting", latest: plain.latest });
    expect(await latestCost("a")).toBe("20");
  });

  test("a file replaced while the run reads it gives no plan from the mixture", async () => {
    await plan("a", network(1));
    const padded = (cost) => lanes(cost) + "Plant,Shop,99,\n".repeat(80_000);
    const replace = () => rig.upload("a", { "demands.csv": demands(20), "lanes.csv": padded(3) });
    onceBefore(({ input }) => input.Key?.includes("/runs/"), replace);
    await plan("a", { "lanes.csv": padded(2) });
    expect(await latestCost("a")).toBe("80");
    const summaries = (await runsOf("a")).map((id) => rig.json(`plans/a/runs/${id}/summary.json`));
    expect((await Promise.all(summaries)).map((summary) => summary.total_cost).sort()).toEqual(["20", "80"]);
  });
});

describe("a large file that is still on its way", () => {
  async function begin(key) {
    const place = { Bucket: rig.bucket.name, Key: key };
    const upload = { ...place, UploadId: (await rig.s3.send(new CreateMultipartUploadCommand(place))).UploadId };
    return {
      abort: () => rig.s3.send(new AbortMultipartUploadCommand(upload)),
      async finish(Body) {
        const { ETag } = await rig.s3.send(new UploadPartCommand({ ...upload, PartNumber: 1, Body }));
        const MultipartUpload = { Parts: [{ PartNumber: 1, ETag }] };
        await rig.s3.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload }));
      },
    };
  }
  async function pass(seconds) {
    rig.advance(seconds);
    while ((await rig.deliver("intake")) || (await rig.deliver("solver")));
  }

  test("holds back the small files of its set, and the night", async () => {
    await plan("a & b", network(1));
    await rig.upload("a & b", { "demands.csv": demands(20) });
    const upload = await begin("inputs/a & b/lanes.csv");
    await pass(61);
    await rig.fireNight("2031-03-02T12:30:00Z");
    await pass(30);
    await upload.finish(lanes(3));
    await rig.settle();
    expect(await runsOf("a & b")).toHaveLength(2);
    expect((await rig.json("plans/a & b/nightly/2031-03-02/summary.json")).total_cost).toBe("80");
  });

  longTest("delays them for a while if it never arrives, and not at all once it is replaced or old", async () => {
    await plan("a", network(1));
    const upload = await begin("inputs/a/lanes.csv");
    await plan("a", { "demands.csv": demands(20) });
    expect(await latestCost("a")).toBe("40");

    const other = await begin("inputs/a/depots.csv");
    await pass(3599);
    await rig.upload("a", { "demands.csv": demands(30) });
    await pass(61);
    expect(await latestCost("a")).toBe("60");

    const [replaced, unrelated] = [await begin("inputs/a/demands.csv"), await begin("inputs/a/photos.zip")];
    await rig.upload("a", { "demands.csv": demands(40) });
    await pass(61);
    expect(await latestCost("a")).toBe("80");
    for (const { abort } of [upload, other, replaced, unrelated]) await abort();
  });
});

describe("runs", () => {
  test("A, B, A makes A the latest again, with its changes from B, and leaves A's run as it was", async () => {
    const demand = (units) => ({ ...network(1), "demands.csv": demands(units) });
    await plan("a", demand(5));
    const a = await plan("a", demand(10));
    const original = await rig.folder(a.folder);
    await plan("a", demand(77));
    const again = await plan("a", demand(10));

    const latest = await rig.folder("plans/a/latest/");
    expect(again).toMatchObject({ run_id: a.run_id, latest: { run_id: a.run_id } });
    expect(undated(latest)).toEqual(undated(await rig.folder(again.latest.folder)));
    const differing = Object.keys({ ...latest, ...original }).filter((name) => latest[name] !== original[name]);
    expect(differing.sort()).toEqual(["changes.csv", "report.html", "summary.json"]);
    expect(original["changes.csv"]).toMatch(/,5,10,/);
    expect(latest["changes.csv"]).toMatch(/,77,10,/);
    expect(await rig.folder(a.folder)).toEqual(original);
  });

  longTest("no file of an older run lingers in latest/", async () => {
    await plan("a", network(1));
    await rig.bucket.put("plans/a/latest/retired.csv", "old");
    const { folder } = await plan("a", network(2));
    expect(undated(await rig.folder("plans/a/latest/"))).toEqual(undated(await rig.folder(folder)));
  });

  test.each([
    ["invalid", lanes("cheap"), "lanes.csv:2"],
    ["infeasible", lanes(1, 3), "7"],
  ])("an %s set is a result: one try, latest/ untouched, the reason sent", async (state, text, reason) => {
    const { latest } = await plan("a", network(1));
    const files = await rig.folder("plans/a/latest/");
    await rig.notices();
    const deliveries = new Set();
    rig.intercept = ({ invocation }, send) => deliveries.add(invocation.delivery) && send();
    expect(await plan("a", { "lanes.csv": text })).toMatchObject({ state, latest });
    expect([...deliveries]).toEqual([1]);
    expect(await rig.folder("plans/a/latest/")).toEqual(files);
    expect((await rig.notices()).map(({ Message }) => Message)).toEqual([expect.stringContaining(reason)]);
  });

  longTest("unmet demand comes first in the notice", async () => {
    const { reason } = await plan("a", { ...network(1), "demands.csv": demands(1234) });
    const [{ Subject, Message }] = await rig.notices();
    expect(reason.split(". ")[0]).toContain("234");
    expect(Message.startsWith(reason)).toBe(true);
    expect(Subject).toContain("234");
  });

  test.each(
    [
      ["before its run", ({ input }) => input.Prefix?.includes("/runs/")],
      ["before copying to latest/", ({ input }) => input.Prefix?.includes("/latest/")],
    ].slice(sized(1, 0)),
  )("a worker that was overtaken %s writes nothing more", async (_when, matches) => {
    await plan("a", network(1));
    let late: string[] | undefined;
    onceBefore(matches, async ({ invocation }) => {
      // Its message goes to a second worker while it lives on, which Lambda's timeout should make impossible.
      invocation.deadline = Number.POSITIVE_INFINITY;
      rig.advance(1000);
      await plan("a", network(3));
      late = recordWrites();
    });
    await plan("a", network(2));
    expect(late).toEqual([]);
    expect(await latestCost("a")).toBe("40");
  });

  test("a solver does not start on a message that has gone to another", async () => {
    await rig.upload("a", network(1));
    rig.advance(61);
    await rig.deliver("intake");
    const throttled = await receive(rig.sqs, rig.functions.solver.queue, 1);
    await rig.settle();
    const calls = [];
    rig.intercept = ({ command }, send) => calls.push(command) && send();
    expect((await rig.invoke("solver", throttled)).result.batchItemFailures).toHaveLength(1);
    expect(calls).toEqual(["ChangeMessageVisibility"]);
  });
});

describe("submit", () => {
  test("removes a stale settings.json and other spellings", async () => {
    await rig.upload("a", { "settings.json": '{"form": "eq"}', "Lanes.tsv": "x", "notes.txt": "mine" });
    await rig.submit("a", network(1));
    await rig.settle();
    expect(Object.keys(await rig.folder("inputs/a/")).sort()).toEqual([...Object.keys(network(1)), "notes.txt"].sort());
    expect(await latestCost("a")).toBe("20");
  });

  longTest("is one set however slow, and a plain upload afterwards is planned", async () => {
    await plan("a", network(1));
    rig.intercept = async (call, send) => {
      if (call.invocation.name === "submit") await rig.settle();
      return send();
    };
    await rig.submit("a", { "depots.csv": depots(2), "demands.csv": demands(20), "lanes.csv": lanes(3) });
    await rig.settle();
    expect(await runsOf("a")).toHaveLength(2);
    expect(await latestCost("a")).toBe("100");
    await plan("a", { "lanes.csv": lanes(1) });
    expect(await latestCost("a")).toBe("60");
  });

  longTest("when interrupted holds the network, tells the night, and gives way to plain uploads", async () => {
    await plan("a", network(1));
    onceBefore(writeTo("lanes.csv"), ({ invocation }) => invocation.kill());
    await rig.submit("a", { "depots.csv": depots(2), "demands.csv": demands(20), "lanes.csv": lanes(3) });
    await rig.settle();
    expect(await subjects()).toContainEqual(expect.stringContaining("submit is under way or was interrupted"));
    await rig.fireNight("2031-03-02T12:30:00Z");
    await rig.settle();
    expect(await rig.status("a")).toMatchObject({ state: "waiting", reason: expect.stringContaining("lanes.csv") });
    expect(await subjects()).toEqual([expect.stringContaining("no new plan")]);
    expect(await latestCost("a")).toBe("20");
    await plan("a", { "lanes.csv": lanes(1) });
    expect(await latestCost("a")).toBe("60");
  });

  longTest("two at once of the same files are one set, and a copy to another network is a plain upload", async () => {
    onceBefore(writeTo("lanes.csv"), () => rig.submit("a", network(1)));
    await rig.submit("a", network(1));
    await rig.submit("b", network(5));
    await rig.bucket.copy("inputs/a/lanes.csv", "inputs/b/lanes.csv");
    await rig.settle();
    expect([await latestCost("a"), await latestCost("b")]).toEqual(["20", "20"]);
  });

  test("two at once are never planned as one", async () => {
    onceBefore(writeTo("lanes.csv"), () => rig.submit("a", { ...network(5), "demands.csv": demands(20) }));
    await expect(rig.submit("a", network(1))).rejects.toThrow("someone else");
    await rig.settle();
    expect(await rig.status("a")).toMatchObject({ state: "waiting", latest: null });
  });
});

describe("nights", () => {
  const NIGHT = "2031-03-05T05:30:00Z";
  const FOLDER = "plans/a/nightly/2031-03-04/";

  test("unchanged inputs reuse the run, under the zone's date, and say how old they are", async () => {
    const { folder } = await plan("a", network(1));
    await rig.notices();
    rig.advance(72 * 3600);
    await rig.fireNight(NIGHT);
    await rig.settle();
    const { "night.json": record, ...files } = await rig.folder(FOLDER);
    expect(undated(files)).toEqual(undated(await rig.folder(folder)));
    expect(JSON.parse(record)).toMatchObject({ state: "optimal", folder, inputs_age_hours: 72 });
    expect(await runsOf("a")).toHaveLength(1);
    expect((await rig.notices())[0].Message).toContain("3 days");
  });

  test("the same night again writes nothing and tells nobody, even with new files", async () => {
    await plan("a", { ...network(1), "settings.json": '{"trigger": "nightly"}' });
    await rig.fireNight(NIGHT);
    await rig.settle();
    await plan("a", network(2));
    await rig.notices();
    rig.advance(600);
    await rig.fireNight(NIGHT);
    const writes = recordWrites();
    expect(await rig.deliver("solver")).toBe(true);
    await rig.settle();
    expect(writes).toEqual([]);
    expect(await latestCost("a")).toBe("20");
  });

  longTest("trigger is honoured", async () => {
    const triggered = (trigger) => plan(trigger, { ...network(1), "settings.json": JSON.stringify({ trigger }) });
    expect(await triggered("nightly")).toMatchObject({ state: "scheduled", latest: null });
    expect((await triggered("upload")).state).toBe("optimal");
    await rig.fireNight(NIGHT);
    await rig.settle();
    expect(await latestCost("nightly")).toBe("20");
    expect(await rig.bucket.folders("plans/upload/nightly/")).toEqual([]);
  });

  longTest("a night in the middle of an upload waits for the rest", async () => {
    await plan("a", network(1));
    rig.advance(600);
    await rig.upload("a", { "demands.csv": demands(20) });
    await rig.fireNight(NIGHT);
    await rig.deliver("solver");
    rig.advance(30);
    await plan("a", { "lanes.csv": lanes(3) });
    expect((await rig.json(`${FOLDER}summary.json`)).total_cost).toBe("80");
  });

  test("a request that SQS refuses inside a batch fails the night, so that it is fired again", async () => {
    await plan("a", network(1));
    const body = Buffer.from(JSON.stringify({ Failed: [{ Id: "0", Code: "InternalError" }], Successful: [] }));
    rig.intercept = ({ command }, send) =>
      command === "SendMessageBatch" ? { response: { statusCode: 200, headers: {}, body } } : send();
    await expect(rig.fireNight(NIGHT)).rejects.toThrow("InternalError");
  });
});

describe("failure", () => {
  test("input too large for the memory is refused, naming the setting, and planned once that is raised", async () => {
    const files = { ...network(1), "lanes.csv": lanes(1) + "Plant,Shop,99,\n".repeat(50_000) };
    rig.limits = { MemorySize: 201 };
    const refused = await plan("a", files);
    expect(refused).toMatchObject({ state: "failed", folder: null });
    expect((await rig.notices()).map(({ Message }) => Message)).toEqual([expect.stringContaining("memorySize")]);
    rig.limits = {};
    expect(await plan("a", files)).toMatchObject({ state: "optimal", run_id: refused.run_id });
  });

  test("a run stops before the function's time is up, says so, and is tried again at night", async () => {
    onceBefore(
      ({ input }) => input.Key?.includes("/runs/"),
      () => rig.advance(800),
    );
    const stopped = await plan("a", network(1));
    expect(stopped.state).toBe("failed");
    expect((await rig.notices()).map(({ Message }) => Message)).toEqual([expect.stringContaining("timeout")]);
    await rig.fireNight("2031-03-09T12:30:00Z");
    await rig.settle();
    expect(await latestCost("a")).toBe("20");
  });

  test("a service fault is retried within a minute, and a crash as soon as the function's time is up", async () => {
    await rig.upload("a", network(1));
    rig.advance(60);
    await rig.deliver("intake");
    rig.intercept = (call, send) => (writeTo("/runs/")(call) ? answer(503, "SlowDown") : send());
    await rig.deliver("solver");
    rig.advance(21);
    killAt(writeTo("/runs/"));
    expect(await rig.deliver("solver")).toBe(true);
    rig.intercept = undefined;
    rig.advance(901);
    expect(await rig.deliver("solver")).toBe(false);
    rig.advance(30);
    await rig.deliver("solver");
    expect(await latestCost("a")).toBe("20");
    await rig.settle();
  });

  test("a run that always crashes ends as failed, once, with latest/ as it was", async () => {
    const { latest } = await plan("a", network(1));
    await rig.notices();
    killAt(writeTo("/runs/"));
    expect(await plan("a", { "lanes.csv": lanes(2) })).toMatchObject({ state: "failed", latest });
    expect(await latestCost("a")).toBe("20");
    expect(await subjects()).toEqual([expect.stringContaining("failed")]);
  });

  longTest("a solver that cannot start still leaves the night failed", async () => {
    await plan("a", network(1));
    rig.advance(3600);
    killAt(() => true);
    await rig.fireNight("2031-03-10T12:30:00Z");
    await rig.settle();
    expect(await rig.status("a")).toMatchObject({ state: "failed", night: "2031-03-10" });
    expect(await rig.json("plans/a/nightly/2031-03-10/summary.json")).toMatchObject({ status: "failed" });
  });

  longTest("a night's dead letter that is handled late leaves a newer status alone", async () => {
    await plan("a", network(1));
    rig.advance(3600);
    killAt(() => true);
    await rig.fireNight("2031-03-10T12:30:00Z");
    while (await rig.deliver("solver")) rig.advance(1000);
    rig.intercept = undefined;
    await rig.upload("a", network(2));
    rig.advance(61);
    while ((await rig.deliver("intake")) || (await rig.deliver("solver")));
    await rig.notices();
    await rig.settle();
    expect(await rig.status("a")).toMatchObject({ state: "optimal", night: null });
    expect(await subjects()).toEqual([expect.stringContaining("failed")]);
  });

  longTest("a run dead-lettered halfway through latest/ is repaired", async () => {
    await plan("a", network(1));
    let kills = 0;
    killAt((call) => writeTo("/latest/shipments.csv")(call) && ++kills <= 5);
    const status = await plan("a", { "lanes.csv": lanes(2) });
    expect(status.state).toBe("optimal");
    expect(undated(await rig.folder("plans/a/latest/"))).toEqual(undated(await rig.folder(status.folder)));
  });

  test("a fault is logged without a message that might quote the files", async () => {
    const logged = vi.spyOn(rig.functions.solver.services.logger, "error");
    onceBefore(writeTo("/latest/"), () => Promise.reject(new TypeError("cannot use\n    at 731.19 a pallet")));
    await plan("a", network(1));
    expect(JSON.stringify(logged.mock.calls)).toContain("TypeError");
    expect(JSON.stringify(logged.mock.calls)).not.toContain("731.19");
    logged.mockRestore();
  });

  test("a solver that cannot reach the topic still plans, and the notice is not lost", async () => {
    rig.intercept = (call, send) =>
      call.command === "Publish" && call.invocation.name === "solver" ? answer(403, "AuthorizationError") : send();
    expect((await plan("a", network(1))).state).toBe("optimal");
    expect(await subjects()).toHaveLength(1);
  });
});

test("the policies allow every call that was made", async () => {
  const { callers, denied } = await rig.judgeCalls();
  expect(denied).toEqual([]);
  expect(callers.size).toBe(5);
});
