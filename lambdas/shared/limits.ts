import type { Context } from "aws-lambda";
import { MAX_MEMORY_MB } from "../../src/pipeline/deployment.ts";
import type { Limits } from "../../src/pipeline/runs/limits.ts";

/** The share of the function's time that is kept for writing and publishing the plan. */
const PUBLISHING_SHARE = 0.15;
/** Node, the SDK and the parts being uploaded. */
const RUNTIME_MB = 200;

export function limitsOf(context: Context): Limits {
  const megabytes = Number(context.memoryLimitInMB);
  const advice =
    megabytes < MAX_MEMORY_MB
      ? `Raise the pipeline's memorySize, now ${megabytes} MB.`
      : 'No function has more memory: split the network, or use "laneflow plan" on a larger machine.';
  return {
    deadline: Date.now() + context.getRemainingTimeInMillis() * (1 - PUBLISHING_SHARE),
    memory: { bytes: (megabytes - RUNTIME_MB) * 2 ** 20, advice },
  };
}
