import { Duration } from "aws-cdk-lib";
import * as sqs from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { LEASE_MARGIN_SECONDS, MAX_DELIVERIES } from "../src/pipeline/deployment.ts";

export interface Queues {
  /** S3's notifications, each held back for the quiet period. */
  readonly uploads: sqs.Queue;
  /** Requests for the solver, one at a time for each network. */
  readonly solves: sqs.Queue;
  readonly deadUploads: sqs.Queue;
  readonly deadSolves: sqs.Queue;
  readonly deadNights: sqs.Queue;
}

interface Timing {
  readonly quietPeriod: Duration;
  readonly solverTimeout: Duration;
  /** Of the functions that only pass messages on or write a status. */
  readonly shortTimeout: Duration;
}

export function createQueues(scope: Construct, { quietPeriod, solverTimeout, shortTimeout }: Timing): Queues {
  const queue = (id: string, props: sqs.QueueProps = {}): sqs.Queue =>
    new sqs.Queue(scope, id, {
      encryption: sqs.QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      retentionPeriod: Duration.days(14),
      visibilityTimeout: Duration.seconds(6 * shortTimeout.toSeconds()),
      ...props,
    });
  const retried = (deadLetters: sqs.Queue): sqs.QueueProps => ({
    retentionPeriod: Duration.days(4),
    deadLetterQueue: { queue: deadLetters, maxReceiveCount: MAX_DELIVERIES },
  });

  const deadUploads = queue("DeadUploads");
  const deadSolves = queue("DeadSolves", { fifo: true });
  return {
    deadUploads,
    deadSolves,
    deadNights: queue("DeadNights"),
    uploads: queue("Uploads", { ...retried(deadUploads), deliveryDelay: quietPeriod }),
    solves: queue("Solves", {
      ...retried(deadSolves),
      fifo: true,
      // High throughput: otherwise the whole queue takes 300 calls a second, which a large night can pass.
      deduplicationScope: sqs.DeduplicationScope.MESSAGE_GROUP,
      fifoThroughputLimit: sqs.FifoThroughputLimit.PER_MESSAGE_GROUP_ID,
      // The usual six timeouts would hold a crashed run for 90 minutes. The solver renews this as it starts instead.
      visibilityTimeout: Duration.seconds(solverTimeout.toSeconds() + LEASE_MARGIN_SECONDS),
    }),
  };
}
