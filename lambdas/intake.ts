import type { Context, SQSBatchResponse, SQSEvent } from "aws-lambda";
import { requestsForNotification } from "../src/pipeline/intake.ts";
import { eachRecord } from "./shared/batch.ts";
import { entryPoint, type Services } from "./shared/services.ts";

export function handle(event: SQSEvent, _context: Context, services: Services): Promise<SQSBatchResponse> {
  const { bucket, enqueue, logger, setting } = services;
  return eachRecord(event, services, async ({ messageId: id, body }, delivery) => {
    const requests = await requestsForNotification(bucket, { id, body, delivery }, Number(setting("QUIET_SECONDS")));
    await enqueue(requests);
    for (const request of requests) logger.info("queued", { network: request.network, request: request.id });
  });
}

export const handler = entryPoint(handle);
