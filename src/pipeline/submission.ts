/**
 * Several files uploaded as one set, though S3 has no transactions.
 *
 * Each file carries the submission's id and the uploads that the submission is to replace. From its first file to its
 * last deletion, the folder therefore shows by itself that it is half old and half new. There is no lock to leave
 * behind: an interrupted submission is over once the files it had yet to replace are replaced, by any means.
 */
import { randomUUID } from "node:crypto";
import { roleOf } from "../input/file-names.ts";
import type { SourceFile } from "../tables/source.ts";
import type { Bucket, Metadata, StoredObject } from "./bucket.ts";
import { fingerprint } from "./fingerprint.ts";
import { inputFolders } from "./keys.ts";
import { type Listing, listInputs, uploadId } from "./listing.ts";

const SET = "laneflow-set";
const REPLACES = "laneflow-replaces";

/** Makes the input files among `files` the network's whole input, and returns the listing that results. */
export async function submitFiles(bucket: Bucket, network: string, files: readonly SourceFile[]): Promise<Listing> {
  const earlier = (await listInputs(bucket, network)).inputs;
  const metadata = { [SET]: `${fingerprint(network)}.${randomUUID()}`, [REPLACES]: earlier.map(uploadId).join(",") };
  // Settings go first: they are optional, so nothing would show that they are still to come.
  const settings = files.filter(({ name }) => roleOf(name) === "settings");
  const tables = files.filter((file) => roleOf(file.name) !== undefined && !settings.includes(file));
  const etags = new Map<string, string | undefined>();
  for (const file of [...settings, ...tables]) {
    const key = inputFolders(network)[0] + file.name;
    etags.set(key, await bucket.upload(key, file.open(), metadata));
  }
  for (const { key } of earlier) {
    if (!etags.has(key)) await bucket.remove(key);
  }

  const listing = await listInputs(bucket, network);
  if (listing.inputs.length !== etags.size || listing.inputs.some(({ key, etag }) => etags.get(key) !== etag)) {
    throw new Error(`someone else changed the files of ${network} during the upload; submit again`);
  }
  return listing;
}

/** The names of the files that do not belong with the rest because a submission is unfinished, or two overlapped. */
export function strayFiles(network: string, files: readonly (StoredObject & { metadata: Metadata })[]): string[] {
  // A file copied from another network's folder brings its metadata along; here it counts as a plain upload.
  const submitted = files.filter(({ metadata }) => metadata[SET]?.startsWith(`${fingerprint(network)}.`));
  const newest = submitted.at(-1)?.metadata;
  if (newest === undefined) return [];
  const isStray = (file: (typeof files)[number]): boolean =>
    submitted.includes(file) ? file.metadata[SET] !== newest[SET] : (newest[REPLACES] ?? "").includes(uploadId(file));
  return files.filter(isStray).map(({ name }) => name);
}
