/** What a network's input folder holds at one moment. */
import { nearlyNamed, roleOf } from "../../input/files/file-names.ts";
import type { Bucket, StoredObject } from "../storage/bucket.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { DEFAULT_NETWORK, INPUTS, inputFolders, isNetworkName, parseInputKey } from "../storage/keys.ts";

export interface Listing {
  /** The input files, and those whose names are nearly right; oldest first. */
  readonly files: readonly StoredObject[];
  /** The input files alone. */
  readonly inputs: readonly StoredObject[];
  /** Changes with every upload and deletion of one of `files`. */
  readonly signature: string;
  /** Everything else, in subfolders too; oldest first. Strays are reported, but never hold back or end a run. */
  readonly strays: readonly StoredObject[];
  /** The same for the strays; null when there are none. */
  readonly straySignature: string | null;
}

/** An upload that is unfinished after this long is taken to be abandoned. */
const ABANDONED_AFTER_MS = 3_600_000;

/** Folder markers, hidden files, and what Excel, Windows and macOS leave in a folder unasked. */
const LITTER = /(^|\/)(\.[^/]*|~\$[^/]*|thumbs\.db|desktop\.ini|)$/i;

const matters = (name: string): boolean =>
  !name.includes("/") && (roleOf(name) !== undefined || nearlyNamed(name) !== undefined);

/** The network that a key bears on, and whether it is a stray there; undefined for litter. */
export function placeOf(key: string): { network: string; stray: boolean } | undefined {
  const place = parseInputKey(key);
  return place && !LITTER.test(place.name) ? { network: place.network, stray: !matters(place.name) } : undefined;
}

/** Every network that has anything in its input folder. */
export async function uploadedNetworks(bucket: Bucket): Promise<string[]> {
  const networks = new Set<string>();
  for await (const key of bucket.keys(INPUTS)) {
    const place = placeOf(key);
    if (place !== undefined) networks.add(place.network);
  }
  return [...networks];
}

/** Stands for one upload of one file: the same bytes uploaded later get another. */
export function uploadId({ key, etag, modified }: StoredObject): string {
  return fingerprint([key, etag, modified]);
}

export function oldestFirst(objects: readonly StoredObject[]): StoredObject[] {
  return [...objects].sort((a, b) => a.modified.getTime() - b.modified.getTime() || (a.key < b.key ? -1 : 1));
}

export async function listInputs(bucket: Bucket, network: string): Promise<Listing> {
  const found = oldestFirst(await objectsOf(bucket, network)).filter(({ name }) => !LITTER.test(name));
  const files = found.filter(({ name }) => matters(name));
  const strays = found.filter(({ name }) => !matters(name));
  return {
    files,
    inputs: files.filter(({ name }) => roleOf(name) !== undefined),
    signature: fingerprint(files.map(uploadId)),
    strays,
    straySignature: strays.length > 0 ? fingerprint(strays.map(uploadId)) : null,
  };
}

async function objectsOf(bucket: Bucket, network: string): Promise<StoredObject[]> {
  const own = await bucket.tree(`${INPUTS}${network}/`);
  if (network !== DEFAULT_NETWORK) return own;
  const misnamed = (await bucket.folders(INPUTS)).filter((name) => !isNetworkName(name));
  const loose = await Promise.all([bucket.files(INPUTS), ...misnamed.map((name) => bucket.tree(`${INPUTS}${name}/`))]);
  return [...own, ...loose.flat().map((object) => ({ ...object, name: object.key.slice(INPUTS.length) }))];
}

export function isEmpty({ files, strays }: Listing): boolean {
  return files.length === 0 && strays.length === 0;
}

export function isQuiet(objects: readonly StoredObject[], quietSeconds: number): boolean {
  return objects.every(({ modified }) => Date.now() - modified.getTime() >= quietSeconds * 1000);
}

/** Whether a large file is on its way in parts, of which a listing shows nothing until the last. */
export async function isUploading(bucket: Bucket, network: string, { files }: Listing): Promise<boolean> {
  return (await bucket.unfinishedUploads(inputFolders(network)[0])).some(({ key, begun }) => {
    const place = placeOf(key);
    return (
      place?.network === network &&
      !place.stray &&
      Date.now() - begun.getTime() < ABANDONED_AFTER_MS &&
      !files.some((file) => file.key === key && file.modified >= begun)
    );
  });
}
