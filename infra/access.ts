/** What planners may do. */
import { Validations } from "aws-cdk-lib";
import * as iam from "aws-cdk-lib/aws-iam";
import type * as kms from "aws-cdk-lib/aws-kms";
import type * as s3 from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { DEFAULT_NETWORK, INPUTS, isNetworkName, PLANS } from "../src/pipeline/storage/keys.ts";

/** To read and to write under a KMS key. An upload in parts needs both. */
export const KEY_ACTIONS = ["kms:Decrypt", "kms:GenerateDataKey"];

export function acknowledgePrefixes(holder: Construct): void {
  const reason = "Users name the networks and their files, so objects are granted by prefix, within this bucket.";
  Validations.of(holder).acknowledge({ id: "AwsSolutions-IAM5", reason });
}

/** For one network, or for all. */
export function createPlannerPolicy(
  scope: Construct,
  id: string,
  bucket: s3.IBucket,
  key: kms.IKey | undefined,
  network?: string,
): iam.ManagedPolicy {
  if (network !== undefined && (!isNetworkName(network) || network === DEFAULT_NETWORK)) {
    throw new Error(
      `network is "${network}"; expected the name of a folder under inputs/, other than "${DEFAULT_NETWORK}"`,
    );
  }
  // In a policy these three characters have a meaning, unless they are written as variables.
  const within = network === undefined ? "*" : `${network.replace(/[*?$]/g, (mark) => `\${${mark}}`)}/*`;
  const [inputs, plans] = [INPUTS + within, PLANS + within];
  const conditions = network === undefined ? undefined : { StringLike: { "s3:prefix": [inputs, plans] } };
  const policy = new iam.ManagedPolicy(scope, id, {
    // A change of description replaces a managed policy.
    description: `Laneflow: write inputs/, read plans/${network === undefined ? "" : ", of one network"}`,
    statements: [
      { actions: ["s3:ListBucket"], resources: [bucket.bucketArn], conditions },
      {
        actions: ["s3:PutObject", "s3:DeleteObject", "s3:AbortMultipartUpload"],
        resources: [bucket.arnForObjects(inputs)],
      },
      { actions: ["s3:GetObject"], resources: [bucket.arnForObjects(plans)] },
      ...(key ? [{ actions: KEY_ACTIONS, resources: [key.keyArn] }] : []),
    ].map((statement) => new iam.PolicyStatement(statement)),
  });
  acknowledgePrefixes(policy);
  return policy;
}
