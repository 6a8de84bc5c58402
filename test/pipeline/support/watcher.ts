/** Follows one network write by write, and notes each moment at which a reader could have been misled. */
import { createHash } from "node:crypto";
import { costOf } from "./networks.ts";

const sha256 = (text) => createHash("sha256").update(text).digest("hex");
const digestsOf = (files) =>
  JSON.stringify(
    Object.entries(files)
      .map(([name, text]) => [name, sha256(text)])
      .sort(),
  );
const listedIn = (digests) =>
  JSON.stringify(
    Object.entries(digests)
      .map(([name, file]) => [name, file.sha256])
      .sort(),
  );

export function watch(network) {
  const objects = new Map();
  /** Every set of input files that a run may use, oldest first. */
  const history = [];
  const faults = [];
  const skippedNights = new Set();
  const newest = { latest: 0, status: 0 };
  const filesIn = (folder) =>
    Object.fromEntries(
      [...objects].filter(([key]) => key.startsWith(folder)).map(([key, text]) => [key.slice(folder.length), text]),
    );
  const inputs = () =>
    Object.fromEntries(
      Object.entries(filesIn(`inputs/${network}/`)).filter(([name]) => /^\w+\.(csv|json)$/.test(name)),
    );
  const indexOf = (summary, from) =>
    history.findIndex((files, index) => index >= from && digestsOf(files) === listedIn(summary.inputs));

  function checkOrder(place, summary) {
    const index = indexOf(summary, newest[place]);
    if (index < 0) faults.push(`${place} went back to an older run`);
    else newest[place] = index;
  }

  function checkFolder(folder) {
    const { "summary.json": text, "night.json": _record, ...files } = filesIn(folder);
    if (text === undefined) return;
    const summary = JSON.parse(text);
    if (digestsOf(files) !== listedIn(summary.outputs)) faults.push(`${folder} is mixed or partial`);
    if (summary.status !== "optimal") {
      if (folder.endsWith("/latest/")) faults.push(`latest/ holds a run that is ${summary.status}`);
      return;
    }
    const planned = history[indexOf(summary, 0)];
    if (planned === undefined) faults.push(`${folder} was planned from files that never were one set`);
    else if (summary.total_cost !== costOf(planned)) faults.push(`${folder} has the wrong cost`);
    else if (folder.endsWith("/latest/")) checkOrder("latest", summary);
  }

  function checkStatus({ state, folder, latest, internal }) {
    skippedNights.add(internal.skippedNight);
    const summaryIn = (place) => JSON.parse(objects.get(`${place}summary.json`) ?? "null");
    if (latest && summaryIn(latest.folder)?.status !== "optimal") faults.push("status.json names an unfinished run");
    if (state !== "optimal") return;
    checkOrder("status", summaryIn(folder));
    const tables = (summary) => listedIn({ ...summary?.inputs, ...summary?.outputs, "report.html": {} });
    if (tables(summaryIn(`plans/${network}/latest/`)) !== tables(summaryIn(folder))) {
      faults.push("status.json says optimal before latest/ is there");
    }
  }

  return {
    faults,
    skippedNights,
    inputs,
    /** The inputs as they are now are a set that the planner meant. */
    allowInputs: () => history.push(inputs()),
    /** Takes a write that S3 has carried out. */
    wrote({ command, input: { Key: key, Body, CopySource } }) {
      const folder = key.slice(0, key.lastIndexOf("/") + 1).replace(/(?<=\/)scenarios\/.*/, "");
      const copied = CopySource && objects.get(decodeURIComponent(CopySource).replace(/^[^/]+\//, ""));
      const text = command === "DeleteObject" ? undefined : (copied ?? Buffer.from(Body).toString());
      const sealed = /\/(runs|reruns)\//.test(key) && objects.has(`${folder}summary.json`);
      if (sealed) faults.push(`${key} was written after its summary`);
      if (text === undefined) objects.delete(key);
      else objects.set(key, text);
      if (key.endsWith("/status.json")) checkStatus(JSON.parse(text));
      else if (key.startsWith("plans/")) checkFolder(folder);
    },
  };
}
