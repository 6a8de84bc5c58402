import { Duration, RemovalPolicy, Stack, Validations } from "aws-cdk-lib";
import * as iam from "aws-cdk-lib/aws-iam";
import * as s3 from "aws-cdk-lib/aws-s3";
import type * as sqs from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { INPUTS } from "../src/pipeline/keys.ts";

/** The bucket, which tells `uploads` of every change under inputs/. */
export function createBucket(scope: Construct, uploads: sqs.Queue): s3.Bucket {
  const bucket = new s3.Bucket(scope, "Bucket", {
    versioned: true,
    encryption: s3.BucketEncryption.S3_MANAGED,
    blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
    objectOwnership: s3.ObjectOwnership.BUCKET_OWNER_ENFORCED,
    enforceSSL: true,
    removalPolicy: RemovalPolicy.RETAIN,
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
  bucket.policy?.applyRemovalPolicy(RemovalPolicy.RETAIN);
  Validations.of(bucket).acknowledge({
    id: "AwsSolutions-S1",
    reason: "Access logs need a second bucket and a retention policy, which are the account owner's to choose.",
  });

  // Declared on the bucket itself: addEventNotification would add a function that may reconfigure any bucket.
  const resource = bucket.node.defaultChild as s3.CfnBucket;
  resource.notificationConfiguration = {
    queueConfigurations: ["s3:ObjectCreated:*", "s3:ObjectRemoved:*"].map((event) => ({
      event,
      queue: uploads.queueArn,
      // No suffix: filters are case-sensitive, and the status mentions names that are nearly right.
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
