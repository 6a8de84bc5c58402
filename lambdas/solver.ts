import type { Context, SQSBatchResponse, SQSEvent } from "aws-lambda";
import { LEASE_MARGIN_SECONDS, OUTCOME_METRICS } from "../src/pipeline/deployment.ts";
import { Postponed, SolveRequest } from "../src/pipeline/request.ts";
import type { Limits } from "../src/pipeline/run.ts";
import { serve } from "../src/pipeline/serve.ts";
import { eachRecord } from "./shared/batch.ts";
import { entryPoint, type Services } from "./shared/services.ts";

/** The share of the function's time that is kept for writing and publishing the plan. */
const PUBLISHING_SHARE = 0.15;
/** Node, the SDK and the parts being uploaded. */
const RUNTIME_MB = 200;
const FIRST_RETRY_SECONDS = 20;
const MAX_RETRY_SECONDS = 900;

export function handle(event: SQSEvent, context: Context, services: Services): Promise<SQSBatchResponse> {
  const { bucket, notify, hide, logger, metrics, setting } = services;
  return eachRecord(event, services, async (record, delivery) => {
    const request = SolveRequest.parse(JSON.parse(record.body));
    const quietSeconds = Number(setting("QUIET_SECONDS"));
    const about = { network: request.network, request: request.id, messageId: record.messageId };
    logger.info("started", { ...about, kind: request.kind, delivery });

    // The network is ours until Lambda ends this invocation. SQS refuses if the message has already gone to another.
    await hide(record, context.getRemainingTimeInMillis() / 1000 + LEASE_MARGIN_SECONDS);
    try {
      const outcome = await serve(request, { bucket, notify, quietSeconds, delivery, ...limitsOf(context) });
      // No reason and no message is logged: they quote the user's files.
      logger.info("ended", { ...about, state: outcome?.state ?? "nothing to do", runId: outcome?.run_id });
      if (outcome && outcome.state !== "running") metrics.addMetric(OUTCOME_METRICS[outcome.state], "Count", 1);
    } catch (error) {
      const first = error instanceof Postponed ? quietSeconds : FIRST_RETRY_SECONDS;
      // If this fails too, the message comes back when the lease ends.
      await hide(record, Math.min(first * 2 ** (delivery - 1), MAX_RETRY_SECONDS)).catch(() => {});
      throw error;
    }
  });
}

function limitsOf(context: Context): Limits {
  const megabytes = Number(context.memoryLimitInMB);
  return {
    deadline: Date.now() + context.getRemainingTimeInMillis() * (1 - PUBLISHING_SHARE),
    memory: {
      bytes: (megabytes - RUNTIME_MB) * 2 ** 20,
      advice: `raise the pipeline's memorySize, now ${megabytes} MB`,
    },
  };
}

export const handler = entryPoint(handle);
