/** What a network's input folder holds at one moment. */
import { nearlyNamed, roleOf } from "../input/file-names.ts";
import type { Bucket, StoredObject } from "./bucket.ts";
import { fingerprint } from "./fingerprint.ts";
import { inputFolders, parseInputKey } from "./keys.ts";

export interface Listing {
  /** The input files, and those whose names are nearly right; oldest first. */
  readonly files: readonly StoredObject[];
  /** The input files alone. */
  readonly inputs: readonly StoredObject[];
  /** Changes with every upload and deletion. */
  readonly signature: string;
}

/** An upload that is unfinished after this long is taken to be abandoned. */
const ABANDONED_AFTER_MS = 3_600_000;

const matters = (name: string): boolean => roleOf(name) !== undefined || nearlyNamed(name) !== undefined;

/** The network that a key bears on; undefined for unrelated files. */
export function networkOf(key: string): string | undefined {
  const place = parseInputKey(key);
  return place && matters(place.name) ? place.network : undefined;
}

/** Stands for one upload of one file: the same bytes uploaded later get another. */
export function uploadId({ key, etag, modified }: StoredObject): string {
  return fingerprint([key, etag, modified]);
}

export async function listInputs(bucket: Bucket, network: string): Promise<Listing> {
  const files = (await Promise.all(inputFolders(network).map((folder) => bucket.files(folder))))
    .flat()
    .filter(({ name }) => matters(name))
    .sort((a, b) => a.modified.getTime() - b.modified.getTime() || (a.key < b.key ? -1 : 1));
  const inputs = files.filter(({ name }) => roleOf(name) !== undefined);
  return { files, inputs, signature: fingerprint(files.map(uploadId)) };
}

export function isQuiet({ files }: Listing, quietSeconds: number): boolean {
  return files.every(({ modified }) => Date.now() - modified.getTime() >= quietSeconds * 1000);
}

/** Whether a large file is on its way in parts, of which a listing shows nothing until the last. */
export async function isUploading(bucket: Bucket, network: string, { files }: Listing): Promise<boolean> {
  return (await bucket.unfinishedUploads(inputFolders(network)[0])).some(
    ({ key, begun }) =>
      networkOf(key) === network &&
      Date.now() - begun.getTime() < ABANDONED_AFTER_MS &&
      !files.some((file) => file.key === key && file.modified >= begun),
  );
}
