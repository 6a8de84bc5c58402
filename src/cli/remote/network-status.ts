import type { Status as RunStatus } from "../../job/summary.ts";
import type { Bucket } from "../../pipeline/bucket.ts";
import { listInputs } from "../../pipeline/listing.ts";
import { type Status, StatusFile } from "../../pipeline/status.ts";
import { quote } from "../../tables/messages/wording.ts";
import { EXIT_CODE, UsageError } from "../exit.ts";
import { printLines, printMessages } from "../terminal.ts";

export async function requireStatus(bucket: Bucket, network: string): Promise<Status> {
  const { current } = await StatusFile.open(bucket, network);
  if (current !== undefined) return current;
  if ((await listInputs(bucket, network)).files.length > 0) {
    throw new Error(`the files of ${quote(network)} are uploaded, but the pipeline has yet to take them up`);
  }
  throw new UsageError(`there is no network ${quote(network)}; "laneflow status" lists them`);
}

/** Warns when the bucket holds other input files than the status speaks of. */
export async function warnOfNewerFiles(bucket: Bucket, { network, internal: { signature } }: Status): Promise<void> {
  if (signature === null || signature === (await listInputs(bucket, network)).signature) return;
  printMessages([{ severity: "warning", text: "The input files have changed since, and are not planned yet." }]);
}

/** Prints a network's status for a person. */
export function printStatus({ reason, messages, state, night, run_id, updated_at, inputs, latest }: Status): void {
  const facts = [
    ["State", night === null ? state : `${state} (night of ${night})`],
    ["Since", updated_at],
    ["Run", run_id],
    ["Latest plan", latest ? `run ${latest.run_id}, published ${latest.published_at}` : "none"],
    ...inputs.map(({ name, uploaded_at }) => ["Input", `${name}, uploaded ${uploaded_at}`]),
  ];
  printLines([reason]);
  printMessages(messages);
  printLines(facts.flatMap(([name, value]) => (value ? [`  ${name?.padEnd(14)}${value}`] : [])));
}

/** A state that is no run's outcome, such as `waiting`, counts as a failure. */
export function exitCodeOf({ state }: Status): number {
  return EXIT_CODE[state as RunStatus] ?? EXIT_CODE.failed;
}
