/** S3, SQS and SNS on loopback, holding the template's bucket, queues and topic. */
import { devNull } from "node:os";
import { CreateBucketCommand, PutBucketNotificationConfigurationCommand, S3Client } from "@aws-sdk/client-s3";
import { SFNClient } from "@aws-sdk/client-sfn";
import { CreateTopicCommand, SNSClient, SubscribeCommand } from "@aws-sdk/client-sns";
import { CreateQueueCommand, SendMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { buildApp } from "fauxqs";
import type { Clients } from "../lambdas/shared/services.ts";
import { Bucket } from "../src/pipeline/storage/bucket.ts";
import { acknowledge, receive } from "./event-source.ts";
import { StateMachines } from "./state-machines.ts";
import { listUnfinishedUploads } from "./unfinished-uploads.ts";
import { ACCOUNT, BUCKET, REGION, type Resource, type Template, type Wiring, wire } from "./wiring.ts";

const MAX_UPLOAD_BYTES = 2 ** 31;
const INBOX = "inbox";
/** The emulator's S3 ignores a queue's delay, so it notifies a queue with this suffix, from which we pass messages on. */
const RELAY = "-relay";

export type Server = ReturnType<typeof buildApp>;

export interface EmulatorOptions {
  /** Default: any free port. */
  readonly port?: number | undefined;
  /** Adds routes or hooks before the server listens. */
  readonly prepare?: ((server: Server) => void) | undefined;
}

export interface Emulator extends Clients {
  readonly endpoint: string;
  readonly wiring: Wiring;
  readonly bucket: Bucket;
  readonly machines: StateMachines;
  /** The URL of a queue that is subscribed to the topic, in place of an e-mail address. */
  readonly inbox: string;
  /** Passes S3's notifications on to their queues, with what is left of each queue's delay. */
  relayNotifications(waitSeconds?: number): Promise<void>;
  stop(): Promise<void>;
}

/** Variables that keep an AWS client on the emulator, away from any real profile or credentials. */
export function localEnvironment(endpoint: string, caller = "local"): Record<string, string> {
  return {
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: caller,
    AWS_SECRET_ACCESS_KEY: "local",
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: "true",
  };
}

export function localClients(endpoint: string, accessKeyId = "local", more: object = {}): Clients {
  const credentials = { accessKeyId, secretAccessKey: "local" };
  const config = { endpoint, region: REGION, credentials, cacheMiddleware: true, ...more };
  return {
    s3: new S3Client(config),
    sqs: new SQSClient(config),
    sns: new SNSClient(config),
    sfn: new SFNClient(config),
  };
}

/** Also replaces this process's own AWS settings by the emulator's. */
export async function startEmulator(
  template: Template,
  { port = 0, prepare }: EmulatorOptions = {},
): Promise<Emulator> {
  const server = buildApp({ logger: false, defaultRegion: REGION, ordering: { seed: 1 } });
  server.addContentTypeParser("*", { parseAs: "buffer", bodyLimit: MAX_UPLOAD_BYTES }, (_request, body, done) =>
    done(null, body),
  );
  server.addHook("preHandler", async (request, reply) => {
    // The emulator checks no credentials and allows every origin, so a web page could read the user's rates.
    if (request.headers.origin !== undefined) await reply.code(403).send();
    // It also fails on an empty upload without a content type, such as a folder marker.
    if (request.method === "PUT") request.body ??= Buffer.alloc(0);
  });
  // S3 dates objects in whole seconds.
  server.addHook("onSend", async (_request, _reply, payload) =>
    typeof payload === "string" ? payload.replace(/\.\d{3}(?=Z<\/(LastModified|Initiated)>)/g, ".000") : payload,
  );
  listUnfinishedUploads(server);
  const machines = new StateMachines(server);
  prepare?.(server);
  const endpoint = await server.listen({ host: "127.0.0.1", port });

  for (const name of Object.keys(process.env)) if (name.startsWith("AWS_")) delete process.env[name];
  Object.assign(process.env, localEnvironment(endpoint));
  const clients = localClients(endpoint);
  const wiring = wire(template, endpoint);
  await provision(clients, wiring);
  return {
    ...clients,
    endpoint,
    wiring,
    machines,
    bucket: new Bucket(clients.s3, BUCKET),
    inbox: `${endpoint}/${ACCOUNT}/${INBOX}`,
    async relayNotifications(waitSeconds = 0) {
      await Promise.all(notifiedQueues(wiring).map((queue) => relay(clients.sqs, queue, waitSeconds)));
    },
    async stop() {
      machines.abort();
      for (const client of Object.values(clients)) client.destroy();
      await server.close();
    },
  };
}

async function provision({ s3, sqs, sns }: Clients, wiring: Wiring): Promise<void> {
  const queues = wiring("AWS::SQS::Queue").sort((a, b) => Number("RedrivePolicy" in a) - Number("RedrivePolicy" in b));
  for (const { name, FifoQueue, VisibilityTimeout, DelaySeconds, RedrivePolicy } of queues) {
    const given = Object.entries({ FifoQueue, VisibilityTimeout, DelaySeconds, RedrivePolicy }).filter(([, v]) => v);
    const Attributes = Object.fromEntries(given.map(([key, value]) => [key, JSON.stringify(value)]));
    await sqs.send(new CreateQueueCommand({ QueueName: name, Attributes }));
  }

  for (const QueueName of [INBOX, ...notifiedQueues(wiring).map(({ name }) => name + RELAY)]) {
    await sqs.send(new CreateQueueCommand({ QueueName }));
  }
  for (const { name, arn } of wiring("AWS::SNS::Topic")) {
    await sns.send(new CreateTopicCommand({ Name: name }));
    const Endpoint = `arn:aws:sqs:${REGION}:${ACCOUNT}:${INBOX}`;
    await sns.send(new SubscribeCommand({ TopicArn: arn, Protocol: "sqs", Endpoint }));
  }

  for (const { name: Bucket, NotificationConfiguration } of wiring("AWS::S3::Bucket")) {
    await s3.send(new CreateBucketCommand({ Bucket }));
    const QueueConfigurations = NotificationConfiguration.QueueConfigurations.map(({ Event, Queue, Filter }) => ({
      Events: [Event],
      QueueArn: Queue + RELAY,
      Filter: { Key: { FilterRules: Filter.S3Key.Rules } },
    }));
    await s3.send(
      new PutBucketNotificationConfigurationCommand({ Bucket, NotificationConfiguration: { QueueConfigurations } }),
    );
  }
}

function notifiedQueues(wiring: Wiring): Resource<"AWS::SQS::Queue">[] {
  const rules = wiring("AWS::S3::Bucket").flatMap((bucket) => bucket.NotificationConfiguration.QueueConfigurations);
  return wiring("AWS::SQS::Queue").filter(({ arn }) => rules.some(({ Queue }) => Queue === arn));
}

async function relay(sqs: SQSClient, queue: Resource<"AWS::SQS::Queue">, waitSeconds: number): Promise<void> {
  const { ref: QueueUrl, DelaySeconds: delay = 0 } = queue;
  for (let full = true; full; ) {
    const event = await receive(sqs, QueueUrl + RELAY, 10, waitSeconds);
    for (const { body: MessageBody, attributes } of event.Records) {
      const DelaySeconds = Math.max(0, Math.ceil(delay - (Date.now() - Number(attributes.SentTimestamp)) / 1000));
      await sqs.send(new SendMessageCommand({ QueueUrl, MessageBody, DelaySeconds }));
    }
    await acknowledge(sqs, QueueUrl + RELAY, event);
    full = event.Records.length === 10;
  }
}
