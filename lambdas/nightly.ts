import type { Context } from "aws-lambda";
import { NIGHT_METRIC } from "../src/pipeline/deployment.ts";
import type { DigestRequest } from "../src/pipeline/nights/digest.ts";
import { beginNight, dateIn } from "../src/pipeline/nights/night.ts";
import { allEnded } from "../src/pipeline/storage/bucket.ts";
import { entryPoint, type Services } from "./shared/services.ts";

/** The date comes from the scheduled time, which a repeated or late delivery keeps. Invoked by hand, it is today's. */
export async function handle(event: { scheduledTime?: string }, _context: Context, services: Services): Promise<void> {
  const { bucket, enqueue, logger, metrics, setting, start } = services;
  const date = dateIn(setting("TIME_ZONE"), new Date(event.scheduledTime ?? Date.now()));
  const requests = await beginNight(bucket, date);
  const digest: DigestRequest = { date, queuedAt: new Date().toISOString() };
  await allEnded([enqueue(requests), start(setting("DIGEST_MACHINE_ARN"), date, digest)]);
  logger.info("night queued", { date, networks: requests.length });
  metrics.addMetric(NIGHT_METRIC, "Count", requests.length);
}

export const handler = entryPoint(handle);
