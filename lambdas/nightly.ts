import type { Context } from "aws-lambda";
import { NIGHT_METRIC } from "../src/pipeline/deployment.ts";
import { dateIn, requestsForNight } from "../src/pipeline/night.ts";
import { entryPoint, type Services } from "./shared/services.ts";

/** The date comes from the scheduled time, which a repeated or late delivery keeps. Invoked by hand, it is today's. */
export async function handle(event: { scheduledTime?: string }, _context: Context, services: Services): Promise<void> {
  const { bucket, enqueue, logger, metrics, setting } = services;
  const date = dateIn(setting("TIME_ZONE"), new Date(event.scheduledTime ?? Date.now()));
  const requests = await requestsForNight(bucket, date);
  await enqueue(requests);
  logger.info("night queued", { date, networks: requests.length });
  metrics.addMetric(NIGHT_METRIC, "Count", requests.length);
}

export const handler = entryPoint(handle);
