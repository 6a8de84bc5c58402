/** Carries a committed outcome to latest/, to the night's folder and into the status. Every step can be repeated. */
import { allEnded } from "./bucket.ts";
import { latestFolder, NIGHT_RECORD, nightFolder, SUMMARY } from "./keys.ts";
import { nightFiles } from "./night-folder.ts";
import { withNotice } from "./notice.ts";
import type { Attempt, StatusFile } from "./status.ts";

export async function publish(status: StatusFile, outcome: Attempt): Promise<void> {
  const { bucket, network } = status;
  const { state, run_id, folder, night } = outcome;
  let latest = status.current?.latest ?? null;
  if (state === "optimal" && run_id !== null && folder !== null) {
    await mirror(status, folder, latestFolder(network));
    if (latest?.folder !== folder) latest = { run_id, folder, published_at: new Date().toISOString() };
  }
  if (night !== null) {
    const target = nightFolder(network, night);
    for (const [name, content] of await nightFiles(network, outcome)) await bucket.put(target + name, content);
    if (folder !== null) await mirror(status, folder, target);
  }
  await status.update({ ...outcome, latest }, { committed: null, ...withNotice(status, outcome, latest) });
}

/** Makes `to` a copy of `from`. Its summary.json goes first and comes back last, so it is there only with its files. */
async function mirror(status: StatusFile, from: string, to: string): Promise<void> {
  const { bucket } = status;
  const [wanted, listed] = await allEnded([bucket.files(from), bucket.files(to)]);
  const present = listed.filter(({ name }) => name !== NIGHT_RECORD);
  const [newSummary, oldSummary] = [wanted, present].map((files) => files.find(({ name }) => name === SUMMARY));
  if (newSummary === undefined) throw new Error(`${from} has lost its ${SUMMARY}`);
  const names = new Set(wanted.map(({ name }) => name));
  const stale = present.filter(({ name }) => !names.has(name));
  if (oldSummary?.etag === newSummary.etag && stale.length === 0 && present.length === wanted.length) return;

  if (oldSummary !== undefined) {
    await status.confirm();
    await bucket.remove(oldSummary.key);
  }
  await status.confirm();
  await allEnded([
    ...stale.map(({ key }) => bucket.remove(key)),
    ...wanted.filter((file) => file !== newSummary).map(({ key, name }) => bucket.copy(key, to + name)),
  ]);
  await status.confirm();
  await bucket.copy(newSummary.key, to + SUMMARY);
}
