/**
 * One turn of the solver at a network: finish what a crash left, decide, commit, publish, tell.
 * docs/pipeline.md explains why these steps keep a network consistent.
 */
import { sortInputNames } from "../input/file-names.ts";
import type { Summary } from "../job/summary.ts";
import { listed } from "../tables/messages/wording.ts";
import type { Bucket } from "./bucket.ts";
import { nightFolder, SUMMARY } from "./keys.ts";
import { isQuiet, isUploading, type Listing, listInputs } from "./listing.ts";
import { type Notify, sendNotices } from "./notice.ts";
import { publish } from "./publish.ts";
import { mayPostpone, Postponed, type SolveRequest } from "./request.ts";
import { findOrMakeRun, type Limits } from "./run.ts";
import { InputsChanged, takeSnapshot } from "./snapshot.ts";
import { type Attempt, bareAttempt, isSettled, StatusFile } from "./status.ts";

const MAX_STATUS_MESSAGES = 10;
const PUBLISHING = { state: "running", reason: "The outcome is being published." } as const;

interface Turn extends Limits {
  readonly bucket: Bucket;
  readonly notify: Notify;
  readonly quietSeconds: number;
  /** 1 for the request's first delivery. */
  readonly delivery: number;
}

/** Returns the outcome, or undefined when the request was a duplicate or out of date. */
export async function serve(request: SolveRequest, turn: Turn): Promise<Attempt | undefined> {
  const status = await StatusFile.open(turn.bucket, request.network);
  const unfinished = status.current?.internal.committed;
  if (unfinished) {
    await status.update({ ...unfinished, ...PUBLISHING }, { request: request.id });
    await publish(status, unfinished);
  }

  const outcome = request.kind === "repair" ? undefined : await attempt(status, request, turn);
  if (status.current?.state === "running") {
    // Left by a crash, or by files that changed under the run. Their own request is on its way.
    const reason = "The run was interrupted; the files as they are now will be planned next.";
    await status.update(bareAttempt("waiting", reason), { signature: null });
  }
  await sendNotices(status, turn.notify);
  return outcome;
}

async function attempt(
  status: StatusFile,
  request: Exclude<SolveRequest, { kind: "repair" }>,
  turn: Turn,
): Promise<Attempt | undefined> {
  const { bucket, network } = status;
  const night = request.kind === "night" ? request.date : null;
  if (night !== null && (await bucket.etag(nightFolder(network, night) + SUMMARY))) return undefined;
  const listing = await listInputs(bucket, network);
  const { signature } = listing;
  if (request.kind === "upload" && (request.signature !== signature || isSettled(status.current, signature))) {
    return undefined;
  }
  if (listing.files.length === 0 && status.current === undefined) return undefined;

  const claim = { request: request.id, signature };
  const record = (found: Verdict): Attempt => describe(found, listing, night);
  try {
    const verdict = await decide(status, listing, night !== null, turn, (run_id) =>
      status.update(record({ state: "running", reason: "The files are being planned.", run_id }), claim),
    );
    if (verdict === undefined) return undefined;
    const outcome = record(verdict);
    // From this write on the outcome stands: whoever comes next publishes it first.
    await status.update({ ...outcome, ...PUBLISHING }, { ...claim, committed: outcome });
    await publish(status, outcome);
    return outcome;
  } catch (error) {
    if (!(error instanceof InputsChanged)) throw error;
    // An upload's request may go only if a change has really happened, since it is the change that queues the next.
    if (night === null && (await listInputs(bucket, network)).signature !== signature) return undefined;
    throw new Postponed();
  }
}

type Verdict = Pick<Attempt, "state" | "reason"> & Partial<Pick<Attempt, "run_id" | "folder">> & { summary?: Summary };

/** Undefined when the network takes no part in nights. */
async function decide(
  status: StatusFile,
  listing: Listing,
  isNight: boolean,
  { quietSeconds, delivery, deadline, memory }: Turn,
  onStart: (runId: string) => Promise<void>,
): Promise<Verdict | undefined> {
  const { bucket, network } = status;
  const snapshot = await takeSnapshot(bucket, network, listing);
  const { runId, trigger, leftovers } = snapshot;
  if (isNight && trigger === "upload") return undefined;

  const arriving = isNight && !isQuiet(listing, quietSeconds);
  if (isNight && mayPostpone(delivery)) {
    if (arriving || leftovers.length > 0 || (await isUploading(bucket, network, listing))) throw new Postponed();
  }
  if (arriving) return { state: "waiting", reason: "Files were still arriving." };
  if (leftovers.length > 0) {
    const reason = `A submit is under way or was interrupted: ${listed(leftovers)} must still be replaced.`;
    return { state: "waiting", reason: `${reason} If it was interrupted, submit again.` };
  }
  const { missing } = sortInputNames(listing.inputs.map(({ name }) => name));
  if (missing.length > 0) return { state: "waiting", reason: `Waiting for ${listed(missing)}.` };
  if (!isNight && trigger === "nightly") {
    return { state: "scheduled", reason: 'The files will be planned at night, since trigger is "nightly".' };
  }

  await onStart(runId);
  const { summary, folder } = await findOrMakeRun(status, snapshot, { deadline, memory });
  const outOfTime = summary.status === "failed" && Date.now() >= (deadline ?? Number.POSITIVE_INFINITY);
  const reason = outOfTime ? `${summary.headline} The pipeline's timeout can be up to 15 minutes.` : summary.headline;
  return { state: summary.status, reason, run_id: runId, folder, summary };
}

function describe({ summary, ...verdict }: Verdict, { files, inputs }: Listing, night: string | null): Attempt {
  // A run sees only the input files, and reports what is wrong with their names itself.
  const aboutNames = sortInputNames(files.map(({ name }) => name)).messages.filter(
    ({ severity }) => summary === undefined || severity !== "error",
  );
  const aboutRun = summary?.messages.filter(({ severity }) => severity !== "note") ?? [];
  return {
    ...bareAttempt(verdict.state, verdict.reason),
    ...verdict,
    night,
    messages: [...aboutRun.slice(0, MAX_STATUS_MESSAGES), ...aboutNames].map(({ severity, text, file, line }) => ({
      severity,
      text,
      file,
      line,
    })),
    inputs: inputs.map(({ name, size, modified }) => ({ name, bytes: size, uploaded_at: modified.toISOString() })),
  };
}
