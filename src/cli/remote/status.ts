import type { Bucket } from "../../pipeline/bucket.ts";
import { PLANS } from "../../pipeline/keys.ts";
import { type Status, StatusFile } from "../../pipeline/status.ts";
import { clip } from "../../tables/messages/wording.ts";
import { printLines } from "../terminal.ts";
import { type BucketFlags, checkNetworkName, withBucket } from "./connection.ts";
import { printStatus, requireStatus, warnOfNewerFiles } from "./network-status.ts";

const READS_AT_ONCE = 25;

export async function run(network: string | undefined, flags: BucketFlags & { json?: boolean }): Promise<number> {
  if (network !== undefined) checkNetworkName(network);
  return withBucket(flags, async (bucket) => {
    const found = network === undefined ? await everyStatus(bucket) : await requireStatus(bucket, network);
    if (flags.json) {
      process.stdout.write(`${JSON.stringify(found, null, 2)}\n`);
    } else if (Array.isArray(found)) {
      printLines(found.length === 0 ? ["No network has been planned yet."] : table(found));
    } else {
      printStatus(found);
      await warnOfNewerFiles(bucket, found);
    }
    return 0;
  });
}

async function everyStatus(bucket: Bucket): Promise<Status[]> {
  const networks = await bucket.folders(PLANS);
  const statuses: Status[] = [];
  while (networks.length > 0) {
    const files = await Promise.all(networks.splice(0, READS_AT_ONCE).map((name) => StatusFile.open(bucket, name)));
    statuses.push(...files.flatMap(({ current }) => current ?? []));
  }
  return statuses;
}

function table(statuses: readonly Status[]): string[] {
  const minute = (time: string): string => time.slice(0, 16).replace("T", " ");
  const rows = [
    ["NETWORK", "STATE", "SINCE (UTC)", "LATEST PLAN", "REASON"],
    ...statuses.map(({ network, state, updated_at, latest, reason }) => [
      network,
      state,
      minute(updated_at),
      latest ? minute(latest.published_at) : "none",
      clip(reason),
    ]),
  ];
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}
