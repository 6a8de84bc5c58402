import { Duration, RemovalPolicy, Stack, Validations } from "aws-cdk-lib";
import * as iam from "aws-cdk-lib/aws-iam";
import type * as kms from "aws-cdk-lib/aws-kms";
import * as s3 from "aws-cdk-lib/aws-s3";
import { SqsDestination } from "aws-cdk-lib/aws-s3-notifications";
import type * as sqs from "aws-cdk-lib/aws-sqs";
import { S3_KEEP_NOTIFICATION_IN_IMPORTED_BUCKET } from "aws-cdk-lib/cx-api";
import type { Construct } from "constructs";
import { INPUTS } from "../src/pipeline/storage/keys.ts";

const EVENTS = [s3.EventType.OBJECT_CREATED, s3.EventType.OBJECT_REMOVED];

/**
 * Makes `addEventNotification` on a bucket within this scope add to the bucket's rules. By default it replaces them all,
 * the upload trigger included. Context can be set only while the scope is empty.
 */
export function keepNotifications(scope: Construct): void {
  scope.node.setContext(S3_KEEP_NOTIFICATION_IN_IMPORTED_BUCKET, true);
}

/** Has a bucket that exists tell `uploads` of every change under inputs/, beside whatever else it tells. */
export function adoptBucket(scope: Construct, given: s3.IBucket, uploads: sqs.Queue): s3.IBucket {
  const stack = Stack.of(scope);
  // The rules are a resource of the stack that holds the bucket's construct. In another stack they would make a cycle.
  const { bucketName, encryptionKey } = given;
  const bucket =
    Stack.of(given) === stack
      ? given
      : s3.Bucket.fromBucketAttributes(scope, "GivenBucket", { bucketName, encryptionKey });
  for (const event of EVENTS) bucket.addEventNotification(event, new SqsDestination(uploads), { prefix: INPUTS });
  for (const handler of stack.node.children.filter(({ node }) => node.id.startsWith("BucketNotificationsHandler"))) {
    const reason = "The CDK's own function for a bucket's notifications writes its log under AWS's managed policy.";
    Validations.of(handler).acknowledge({ id: "AwsSolutions-IAM4", reason });
  }
  return bucket;
}

/** A new bucket, which tells `uploads` of every change under inputs/. */
export function createBucket(scope: Construct, uploads: sqs.Queue, encryptionKey: kms.IKey | undefined): s3.Bucket {
  const bucket = new s3.Bucket(scope, "Bucket", {
    versioned: true,
    ...(encryptionKey
      ? { encryption: s3.BucketEncryption.KMS, encryptionKey, bucketKeyEnabled: true }
      : { encryption: s3.BucketEncryption.S3_MANAGED }),
    blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
    objectOwnership: s3.ObjectOwnership.BUCKET_OWNER_ENFORCED,
    enforceSSL: true,
    // Not kept after a first deployment that fails, when it is empty.
    removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    // No rule expires a current object.
    lifecycleRules: [
      {
        id: "TidyUp",
        noncurrentVersionExpiration: Duration.days(30),
        expiredObjectDeleteMarker: true,
        abortIncompleteMultipartUploadAfter: Duration.days(3),
      },
    ],
  });
  // The policy is what refuses connections without TLS, so it outlives the stack with the bucket.
  bucket.policy?.applyRemovalPolicy(RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE);
  Validations.of(bucket).acknowledge({
    id: "AwsSolutions-S1",
    reason: "Access logs need a second bucket and a retention policy, which are the account owner's to choose.",
  });

  // Declared on the bucket itself: addEventNotification would add a function that may reconfigure any bucket.
  const resource = bucket.node.defaultChild as s3.CfnBucket;
  resource.notificationConfiguration = {
    queueConfigurations: EVENTS.map((event) => ({
      event,
      queue: uploads.queueArn,
      // No suffix: every upload gets an answer.
      filter: { s3Key: { rules: [{ name: "prefix", value: INPUTS }] } },
    })),
  };
  // S3 tests the queue while it creates the bucket, so this policy comes first and cannot name the bucket.
  const { policyDependable } = uploads.addToResourcePolicy(
    new iam.PolicyStatement({
      principals: [new iam.ServicePrincipal("s3.amazonaws.com")],
      actions: ["sqs:SendMessage"],
      resources: [uploads.queueArn],
      conditions: { StringEquals: { "aws:SourceAccount": Stack.of(scope).account } },
    }),
  );
  if (policyDependable) resource.node.addDependency(policyDependable);
  return bucket;
}
