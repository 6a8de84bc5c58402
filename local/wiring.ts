/** The local pipeline's wiring, read from the template that `cdk deploy` would send, so that the two cannot drift. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App } from "aws-cdk-lib";
import { LaneflowStack } from "../infra/stack.ts";

export const REGION = "us-east-1";
/** The emulator's only account. */
export const ACCOUNT = "000000000000";
export const BUCKET = "laneflow";

const ARN_KINDS: Readonly<Record<string, string>> = { lambda: "function:", states: "stateMachine:" };

export interface Template {
  readonly Resources: Record<string, { Type: string; Properties?: object; Metadata?: Record<string, string> }>;
}

/** The parts of CloudFormation's resources that matter here, once references are resolved. */
interface Properties {
  "AWS::SQS::Queue": { FifoQueue?: boolean; VisibilityTimeout: number; DelaySeconds?: number; RedrivePolicy?: object };
  "AWS::SNS::Topic": object;
  "AWS::S3::Bucket": {
    NotificationConfiguration: {
      QueueConfigurations: {
        Event: "s3:ObjectCreated:*";
        Queue: string;
        Filter: { S3Key: { Rules: { Name: "prefix"; Value: string }[] } };
      }[];
    };
  };
  "AWS::Lambda::Function": {
    Handler: string;
    MemorySize: number;
    Timeout: number;
    Role: string;
    Environment: { Variables: Record<string, string> };
  };
  "AWS::Lambda::EventSourceMapping": {
    EventSourceArn: string;
    FunctionName: string;
    BatchSize: number;
    FunctionResponseTypes?: string[];
    ScalingConfig: { MaximumConcurrency: number };
  };
  "AWS::Scheduler::Schedule": { ScheduleExpressionTimezone: string; Target: { Arn: string; Input: string } };
  "AWS::StepFunctions::StateMachine": { DefinitionString: string; RoleArn: string };
  "AWS::IAM::Policy": { Roles: string[]; PolicyDocument: object };
  "AWS::IAM::ManagedPolicy": { PolicyDocument: object };
}

export type Resource<Type extends keyof Properties> = Properties[Type] & {
  readonly name: string;
  readonly arn: string;
  /** What `Ref` gives: a queue's URL, a topic's or state machine's ARN, or the name. */
  readonly ref: string;
  /** A function's bundle. */
  readonly assetPath: string;
};

export type Wiring = <Type extends keyof Properties>(type: Type) => Resource<Type>[];

/** `context` holds the settings of `cdk deploy -c`. */
export function synthesize(context: Record<string, unknown> = {}): Template {
  const outdir = mkdtempSync(join(tmpdir(), "laneflow-synth-"));
  try {
    const inPlace = { "aws:cdk:disable-asset-staging": true, "aws:cdk:enable-asset-metadata": true };
    // Validating the template takes seconds, and is the business of deploying.
    const app = new App({ outdir, builtinCloudFormationValidation: false, context: { ...context, ...inPlace } });
    const stack = new LaneflowStack(app);
    return app.synth().getStackArtifact(stack.artifactId).template;
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}

/** Gives every resource a name at the emulator, and resolves the references between them. */
export function wire({ Resources }: Template, endpoint: string): Wiring {
  const identify = (id: string): { name: string; arn: string; ref: string } => {
    const { Type, Properties = {} } = Resources[id];
    const service = Type.split("::")[1].toLowerCase().replace("stepfunctions", "states");
    if (service === "s3") return { name: BUCKET, arn: `arn:aws:s3:::${BUCKET}`, ref: BUCKET };
    const name = "FifoQueue" in Properties ? `${id}.fifo` : id;
    const arn = `arn:aws:${service}:${REGION}:${ACCOUNT}:${ARN_KINDS[service] ?? ""}${name}`;
    const refs: Record<string, string> = { sqs: `${endpoint}/${ACCOUNT}/${name}`, sns: arn, states: arn };
    return { name, arn, ref: refs[service] ?? name };
  };
  const pseudo: Record<string, string> = { "AWS::AccountId": ACCOUNT, "AWS::Region": REGION, "AWS::Partition": "aws" };
  // JSON.parse revives from the leaves up, so each function's arguments are already resolved.
  const resolve = (_key: string, value: Record<string, never> | null): unknown => {
    if (value?.Ref) return pseudo[value.Ref] ?? identify(value.Ref).ref;
    if (value?.["Fn::GetAtt"]) return identify(value["Fn::GetAtt"][0]).arn;
    if (value?.["Fn::Join"]) return (value["Fn::Join"][1] as string[]).join(value["Fn::Join"][0]);
    return value;
  };
  const resolved = Object.entries(Resources).map(([id, { Type, Properties = {}, Metadata }]) => ({
    ...JSON.parse(JSON.stringify(Properties), resolve),
    ...identify(id),
    assetPath: Metadata?.["aws:asset:path"],
    resourceType: Type,
  }));
  return (type) => resolved.filter(({ resourceType }) => resourceType === type);
}
