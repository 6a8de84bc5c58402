/** The layout of the bucket. Folders end in a slash. */
import { OUTPUT_FILES } from "../output/file-names.ts";

export const INPUTS = "inputs/";
export const PLANS = "plans/";

/** The network whose files lie directly under inputs/. */
export const DEFAULT_NETWORK = "default";

export const SUMMARY = OUTPUT_FILES.summary;
export const NIGHT_RECORD = "night.json";

/** Leaves room for the longest key under plans/ within S3's 1,024 bytes. */
const MAX_NAME_BYTES = 800;

/** A name is one segment of a key. Dots alone are out because HTTP clients resolve them away. */
export function isNetworkName(name: string): boolean {
  return /^(?!\.{1,2}$)[^/\p{Cc}]+$/u.test(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES;
}

/** The network and file name of a key under inputs/; undefined for folder markers and deeper keys. */
export function parseInputKey(key: string): { network: string; name: string } | undefined {
  if (!key.startsWith(INPUTS)) return undefined;
  const [name, network = DEFAULT_NETWORK, ...deeper] = key.slice(INPUTS.length).split("/").reverse();
  return name && deeper.length === 0 && isNetworkName(network) ? { network, name } : undefined;
}

/** Where a network's files may lie; the first is where `submit` puts them. */
export function inputFolders(network: string): [string, ...string[]] {
  const own = `${INPUTS}${network}/`;
  return network === DEFAULT_NETWORK ? [INPUTS, own] : [own];
}

export const statusKey = (network: string): string => `${PLANS}${network}/status.json`;
export const latestFolder = (network: string): string => `${PLANS}${network}/latest/`;
export const nightFolder = (network: string, date: string): string => `${PLANS}${network}/nightly/${date}/`;
export const runFolder = (network: string, runId: string): string => `${PLANS}${network}/runs/${runId}/`;

/** A run that has become the latest again, with its changes counted from the plan that it replaces this time. */
export const rerunFolder = (network: string, runId: string, previousId: string): string =>
  `${PLANS}${network}/reruns/${runId}-after-${previousId}/`;
