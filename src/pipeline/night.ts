import type { Bucket } from "./bucket.ts";
import { fingerprint } from "./fingerprint.ts";
import { INPUTS } from "./keys.ts";
import { networkOf } from "./listing.ts";
import type { SolveRequest } from "./request.ts";

/** YYYY-MM-DD on the zone's calendar. */
export function dateIn(timeZone: string, instant: Date): string {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  const { year, month, day } = Object.fromEntries(format.formatToParts(instant).map((part) => [part.type, part.value]));
  return `${year}-${month}-${day}`;
}

/** A request for each network that has files. The same night always gives the same ids. */
export async function requestsForNight(bucket: Bucket, date: string): Promise<SolveRequest[]> {
  const networks = new Set<string>();
  for await (const key of bucket.keys(INPUTS)) {
    const network = networkOf(key);
    if (network !== undefined) networks.add(network);
  }
  const night = { format: 1, kind: "night", date, queuedAt: new Date().toISOString() } as const;
  return [...networks].map((network) => ({ ...night, id: fingerprint([network, date]), network }));
}
