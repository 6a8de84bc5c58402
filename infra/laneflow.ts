import { Annotations, Duration, Names, TimeZone, Validations } from "aws-cdk-lib";
import * as iam from "aws-cdk-lib/aws-iam";
import type * as s3 from "aws-cdk-lib/aws-s3";
import * as scheduler from "aws-cdk-lib/aws-scheduler";
import { LambdaInvoke } from "aws-cdk-lib/aws-scheduler-targets";
import * as sns from "aws-cdk-lib/aws-sns";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import { Construct } from "constructs";
import { INPUTS, PLANS } from "../src/pipeline/keys.ts";
import { Handler } from "./handler.ts";
import { Monitoring } from "./monitoring.ts";
import { createQueues } from "./queues.ts";
import { parseSchedule } from "./schedule.ts";
import { createBucket } from "./storage.ts";

export interface LaneflowProps {
  /**
   * When every network is planned: one time of day, on every day or on some weekdays.
   * @default "cron(30 4 * * ? *)", a time that no zone's daylight saving skips
   */
  readonly schedule?: string | undefined;
  /**
   * The IANA time zone of the schedule and of the nights' dates.
   * @default "UTC"
   */
  readonly timeZone?: string | undefined;
  /**
   * An address that hears of every outcome and alarm, once it has confirmed the subscription.
   * @default none
   */
  readonly email?: string | undefined;
  /**
   * How long a network's files must stay unchanged before they are planned: 1 second to 15 minutes.
   * @default Duration.minutes(1)
   */
  readonly quietPeriod?: Duration | undefined;
  /**
   * The solver's memory in MB: 512 to 10,240.
   * @default 3008, the most that a new account allows
   */
  readonly memorySize?: number | undefined;
  /**
   * The solver's time for one run: 30 seconds to 15 minutes.
   * @default Duration.minutes(15)
   */
  readonly timeout?: Duration | undefined;
  /**
   * How many networks are solved at once: 2 to 1,000.
   * @default 5, which with the other functions fits a new account's 10
   */
  readonly maxConcurrency?: number | undefined;
}

const SHORT_TIMEOUT = Duration.seconds(30);

/** The whole pipeline: CSV files go in under inputs/, and plans come out under plans/. */
export class Laneflow extends Construct {
  readonly bucket: s3.IBucket;
  /** Hears of finished and failed plans, and of alarms. */
  readonly topic: sns.ITopic;
  /** For the people and systems that use the pipeline: write inputs/, read plans/. */
  readonly plannerPolicy: iam.IManagedPolicy;

  constructor(scope: Construct, id: string, props: LaneflowProps = {}) {
    super(scope, id);
    const { timeZone = "UTC", memorySize = 3008, maxConcurrency = 5 } = props;
    const { quietPeriod = Duration.minutes(1), timeout = Duration.minutes(15) } = props;
    requireWithin("quietPeriod in seconds", quietPeriod.toSeconds({ integral: false }), 1, 900);
    requireWithin("timeout in seconds", timeout.toSeconds({ integral: false }), 30, 900);
    requireWithin("memorySize", memorySize, 512, 10_240);
    requireWithin("maxConcurrency", maxConcurrency, 2, 1000);
    const schedule = parseSchedule(props.schedule ?? "cron(30 4 * * ? *)", timeZone);
    if (schedule.skippedByClockChange) {
      const warning = `Clocks in ${timeZone} skip the time of ${schedule.expression} once a year; that night gets no run`;
      Annotations.of(this).addWarningV2("laneflow:skippedTime", warning);
    }

    const queues = createQueues(this, { quietPeriod, solverTimeout: timeout, shortTimeout: SHORT_TIMEOUT });
    const bucket = createBucket(this, queues.uploads);
    const topic = new sns.Topic(this, "Topic", { displayName: "Laneflow", enforceSSL: true });
    if (props.email !== undefined) {
      if (!/^[^\s@]+@[^\s@]+$/.test(props.email)) throw new Error(`email is "${props.email}"; expected one address`);
      topic.addSubscription(new EmailSubscription(props.email));
    }

    const service = Names.uniqueResourceName(this, { maxLength: 128 });
    const small = { service, memorySize: 256, timeout: SHORT_TIMEOUT };
    const wiring = { BUCKET_NAME: bucket.bucketName, SOLVE_QUEUE_URL: queues.solves.queueUrl };
    const QUIET_SECONDS = String(quietPeriod.toSeconds());
    const inputs = bucket.arnForObjects(`${INPUTS}*`);
    const plans = bucket.arnForObjects(`${PLANS}*`);

    const intake = new Handler(this, "Intake", {
      ...small,
      name: "intake",
      description: "Laneflow: asks for a run once a network's uploads have gone quiet",
      environment: { ...wiring, QUIET_SECONDS },
    });
    intake.consume(queues.uploads, { batchSize: 10, maxConcurrency: 2 });
    intake.allow(["sqs:SendMessage"], queues.solves.queueArn);

    const nightly = new Handler(this, "Nightly", {
      ...small,
      name: "nightly",
      description: "Laneflow: asks for the night's run of every network",
      timeout: Duration.minutes(15),
      environment: { ...wiring, TIME_ZONE: timeZone },
      deadLetterQueue: queues.deadNights,
    });
    nightly.allow(["sqs:SendMessage"], queues.solves.queueArn);

    const solver = new Handler(this, "Solver", {
      name: "solver",
      description: "Laneflow: plans one network and publishes the outcome",
      service,
      memorySize,
      timeout,
      environment: { ...wiring, QUIET_SECONDS, TOPIC_ARN: topic.topicArn },
    });
    solver.consume(queues.solves, { batchSize: 1, maxConcurrency });
    solver.allow(["s3:GetObject"], inputs);
    solver.allow(["s3:GetObject", "s3:PutObject", "s3:DeleteObject", "s3:AbortMultipartUpload"], plans);
    solver.allow(["sns:Publish"], topic.topicArn);

    const deadLetter = new Handler(this, "DeadLetter", {
      ...small,
      name: "dead-letter",
      description: "Laneflow: records as failed a run that was given up",
      environment: { ...wiring, TOPIC_ARN: topic.topicArn },
    });
    deadLetter.consume(queues.deadSolves, { batchSize: 1, maxConcurrency: 2 });
    const records = ["status.json", "nightly/*"].map((key) => bucket.arnForObjects(`${PLANS}*/${key}`));
    deadLetter.allow(["s3:GetObject", "s3:PutObject"], ...records);
    deadLetter.allow(["sqs:SendMessage"], queues.solves.queueArn);
    deadLetter.allow(["sns:Publish"], topic.topicArn);

    const handlers = [intake, nightly, solver, deadLetter];
    // With no condition on the prefix, or S3 would answer 403 instead of 404 for a key that is not there.
    for (const handler of handlers) handler.allow(["s3:ListBucket"], bucket.bucketArn);
    for (const handler of [intake, solver]) handler.allow(["s3:ListBucketMultipartUploads"], bucket.bucketArn);

    const schedulerRole = new iam.Role(this, "ScheduleRole", {
      assumedBy: new iam.ServicePrincipal("scheduler.amazonaws.com", {
        conditions: { StringEquals: { "aws:SourceAccount": bucket.env.account } },
      }),
    });
    new scheduler.Schedule(this, "Schedule", {
      description: "Laneflow: plans every network",
      schedule: scheduler.ScheduleExpression.expression(schedule.expression, TimeZone.of(timeZone)),
      target: new LambdaInvoke(nightly.function, {
        role: schedulerRole,
        input: scheduler.ScheduleTargetInput.fromObject({ scheduledTime: scheduler.ContextAttribute.scheduledTime }),
        deadLetterQueue: queues.deadNights,
        maxEventAge: Duration.hours(6),
      }),
    });

    const plannerPolicy = new iam.ManagedPolicy(this, "PlannerPolicy", {
      description: "Laneflow: write inputs/, read plans/",
      statements: [
        { actions: ["s3:ListBucket"], resources: [bucket.bucketArn] },
        { actions: ["s3:PutObject", "s3:DeleteObject", "s3:AbortMultipartUpload"], resources: [inputs] },
        { actions: ["s3:GetObject"], resources: [plans] },
      ].map((statement) => new iam.PolicyStatement(statement)),
    });

    for (const holder of [solver, deadLetter, plannerPolicy]) {
      const reason = "Users name the networks, so objects are granted by prefix, within this bucket.";
      Validations.of(holder).acknowledge({ id: "AwsSolutions-IAM5", reason });
    }
    Validations.of(schedulerRole).acknowledge({
      id: "AwsSolutions-IAM5",
      reason: "The wildcard stands for the versions of the one function that the schedule invokes.",
    });

    new Monitoring(this, "Monitoring", { service, topic, queues, handlers, longestGapDays: schedule.longestGapDays });
    this.bucket = bucket;
    this.topic = topic;
    this.plannerPolicy = plannerPolicy;
  }
}

function requireWithin(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new Error(`${name} is ${value}; expected a whole number from ${least} to ${most}`);
  }
}
