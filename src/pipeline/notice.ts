/** What people are told. A notice is stored with its outcome and removed once sent, so a crash can only repeat it. */
import { formatMessage } from "../tables/messages/message.ts";
import { fingerprint } from "./fingerprint.ts";
import { latestFolder, nightFolder } from "./keys.ts";
import type { Attempt, Notice, Status, StatusFile } from "./status.ts";

const HOUR_MS = 3_600_000;
/** While the topic is out of order, the newest notices are kept and planning goes on. */
const MAX_UNSENT = 20;
const MAX_SUBJECT_BYTES = 99;

export type Notify = (notice: Notice) => Promise<void>;

/** Whole hours from the last upload to the attempt; null when it has no inputs. */
export function inputsAgeHours({ inputs, updated_at }: Attempt): number | null {
  if (inputs.length === 0) return null;
  const uploaded = Math.max(...inputs.map(({ uploaded_at }) => Date.parse(uploaded_at)));
  return Math.max(0, Math.floor((Date.parse(updated_at) - uploaded) / HOUR_MS));
}

export function describeAge(hours: number): string {
  const age = hours < 1 ? "less than an hour" : hours < 48 ? `${hours} h` : `${Math.floor(hours / 24)} days`;
  return `The inputs were last uploaded ${age} before the run.`;
}

export function noticeOf({ bucket, network }: StatusFile, attempt: Attempt, latest: Status["latest"]): Notice {
  const { state, reason, night, folder } = attempt;
  const address = (key: string): string => `s3://${bucket.name}/${key}`;
  const age = inputsAgeHours(attempt);
  const facts = [
    `Network: ${network}`,
    `State: ${state}`,
    night !== null && `Night: ${address(nightFolder(network, night))}`,
    folder !== null && `Run: ${address(folder)}`,
    latest === null && "This network has no plan yet.",
    latest !== null && state === "optimal" && `Latest: ${address(latestFolder(network))}`,
    latest !== null && state !== "optimal" && `latest/ still holds the plan of ${latest.published_at}.`,
    night !== null && age !== null && describeAge(age),
  ].filter((line) => line !== false);
  const messages = attempt.messages.map((message) => `${message.severity}: ${formatMessage(message)}`);
  // The reason leads both, since a plan that leaves demand unmet says so first.
  return {
    network,
    state,
    subject: asSubject(`[Laneflow] ${network}: ${state === "optimal" ? "" : `no new plan (${state}). `}${reason}`),
    text: [reason, messages.join("\n"), facts.join("\n")].filter((part) => part !== "").join("\n\n"),
  };
}

/** SNS takes one short line without control characters. */
function asSubject(text: string): string {
  const line = text.replace(/[\p{C}\p{Z}]+/gu, " ");
  return line.slice(0, new TextEncoder().encodeInto(line, new Uint8Array(MAX_SUBJECT_BYTES)).read).trimEnd();
}

/** The change to the status that stores the attempt's notice, if there is news in it. Every night is news. */
export function withNotice(
  status: StatusFile,
  attempt: Attempt,
  latest: Status["latest"],
): Partial<Status["internal"]> {
  const { state, folder, messages, night } = attempt;
  const told = fingerprint([state, folder, messages]);
  const repeated = state !== "failed" && told === status.current?.internal.told;
  if (night === null && (state === "waiting" || state === "scheduled" || repeated)) return {};
  const unsent = [...(status.current?.internal.unsent ?? []), noticeOf(status, attempt, latest)];
  return { told, unsent: unsent.slice(-MAX_UNSENT) };
}

export async function sendNotices(status: StatusFile, notify: Notify): Promise<void> {
  const notices = status.current?.internal.unsent ?? [];
  for (const [index, notice] of notices.entries()) {
    await notify(notice);
    await status.update({}, { unsent: notices.slice(index + 1) });
  }
}
