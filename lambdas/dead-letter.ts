import type { Context, SQSBatchResponse, SQSEvent } from "aws-lambda";
import { OUTCOME_METRICS } from "../src/pipeline/deployment.ts";
import { giveUp } from "../src/pipeline/give-up.ts";
import { SolveRequest } from "../src/pipeline/request.ts";
import { eachRecord } from "./shared/batch.ts";
import { entryPoint, type Services } from "./shared/services.ts";

export function handle(event: SQSEvent, _context: Context, services: Services): Promise<SQSBatchResponse> {
  const { bucket, enqueue, notify, logger, metrics } = services;
  return eachRecord(event, services, async ({ body }, _delivery, about) => {
    const request = SolveRequest.parse(JSON.parse(body));
    about.network = request.network;
    logger.error("given up", { network: request.network, request: request.id, kind: request.kind });
    await giveUp(request, bucket, enqueue, notify);
    metrics.addMetric(OUTCOME_METRICS.failed, "Count", 1);
  });
}

export const handler = entryPoint(handle);
