/** The whole pipeline on this machine: the emulator, the bundled handlers, and what connects them on AWS. */
import { ChangeMessageVisibilityCommand } from "@aws-sdk/client-sqs";
import type { SQSBatchResponse } from "aws-lambda";
import { type Emulator, type EmulatorOptions, startEmulator } from "./emulator.ts";
import { acknowledge, receive } from "./event-source.ts";
import { LocalFunction } from "./function.ts";
import { type Resource, synthesize } from "./wiring.ts";

/** Two solves at their memory limit are as much as a laptop should be asked for. */
const MAX_CONCURRENCY = 2;
const POLL_SECONDS = 20;

interface PipelineOptions extends EmulatorOptions {
  /** The stack's settings, as for `cdk deploy -c`. */
  readonly context: Record<string, unknown>;
  /** Each line that a handler logs. */
  readonly onLog: (line: string) => void;
  /** Each message to the topic. */
  readonly onNotice?: (notice: { Subject: string; Message: string }) => void;
}

export interface LocalPipeline extends Emulator {
  /** Does what the schedule does at this time. */
  fireNight(scheduledTime: Date): Promise<void>;
  readonly functions: readonly LocalFunction[];
}

export async function startPipeline(options: PipelineOptions): Promise<LocalPipeline> {
  const emulator = await startEmulator(synthesize({ partConcurrency: MAX_CONCURRENCY, ...options.context }), options);
  const { wiring, endpoint, sqs, inbox } = emulator;
  const functions = wiring("AWS::Lambda::Function").map((found) => new LocalFunction(found, endpoint, options.onLog));
  const functionCalled = (reference: string): LocalFunction =>
    functions.filter(({ resource }) => resource.name === reference || resource.arn === reference)[0];

  emulator.machines.connect({ wiring, sqs, invoke: (arn, event) => functionCalled(arn).invoke(event) });

  let stopping = false;
  const loops: Promise<void>[] = [];
  const repeat = async (step: () => Promise<void>): Promise<void> => {
    try {
      while (!stopping) await step();
    } catch (error) {
      if (!stopping) throw error;
    }
  };

  const deliver = async (mapping: Resource<"AWS::Lambda::EventSourceMapping">, QueueUrl: string): Promise<void> => {
    const event = await receive(sqs, QueueUrl, mapping.BatchSize, POLL_SECONDS);
    if (event.Records.length === 0 || stopping) return;
    let response: unknown;
    try {
      response = await functionCalled(mapping.FunctionName).invoke(event);
    } catch {
      // AWS would let the visibility timeout run out; here the function is known to be dead.
      for (const { receiptHandle: ReceiptHandle } of stopping ? [] : event.Records) {
        await sqs.send(new ChangeMessageVisibilityCommand({ QueueUrl, ReceiptHandle, VisibilityTimeout: 1 }));
      }
      return;
    }
    const partial = mapping.FunctionResponseTypes?.includes("ReportBatchItemFailures");
    await acknowledge(sqs, QueueUrl, event, partial ? (response as SQSBatchResponse) : undefined);
  };
  for (const mapping of wiring("AWS::Lambda::EventSourceMapping")) {
    const [queue] = wiring("AWS::SQS::Queue").filter(({ arn }) => arn === mapping.EventSourceArn);
    const pollers = Math.min(mapping.ScalingConfig.MaximumConcurrency, MAX_CONCURRENCY);
    for (let poller = 0; poller < pollers; poller++) loops.push(repeat(() => deliver(mapping, queue.ref)));
  }
  loops.push(
    repeat(() => emulator.relayNotifications(POLL_SECONDS)),
    repeat(async () => {
      const event = await receive(sqs, inbox, 10, POLL_SECONDS);
      for (const { body } of event.Records) options.onNotice?.(JSON.parse(body));
      await acknowledge(sqs, inbox, event);
    }),
  );

  return {
    ...emulator,
    functions,
    async fireNight(scheduledTime) {
      for (const { Target } of wiring("AWS::Scheduler::Schedule")) {
        const input = Target.Input.replace("<aws.scheduler.scheduled-time>", scheduledTime.toISOString());
        await functionCalled(Target.Arn).invoke(JSON.parse(input));
      }
    },
    async stop() {
      stopping = true;
      emulator.machines.abort();
      await Promise.all(functions.map((running) => running.stop()));
      await emulator.stop();
      await Promise.all(loops);
    },
  };
}
