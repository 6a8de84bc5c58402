/** What the commands for the pipeline share: reaching the bucket, and saying why it cannot be reached. */
import { S3Client } from "@aws-sdk/client-s3";
import { Bucket } from "../../pipeline/storage/bucket.ts";
import { isNetworkName } from "../../pipeline/storage/keys.ts";
import { quote } from "../../tables/messages/wording.ts";
import { UsageError } from "../exit.ts";

export interface BucketFlags {
  readonly bucket?: string | undefined;
  readonly endpointUrl?: string | undefined;
}

export function checkNetworkName(network: string): void {
  if (!isNetworkName(network)) {
    throw new UsageError(`${quote(network)} cannot name a network; expected a folder's name, without a slash`);
  }
}

export function checkDate(date: string | undefined): void {
  if (date !== undefined && !new Date(date).toJSON()?.startsWith(`${date}T`)) {
    throw new UsageError(`--date is ${quote(date)}; expected YYYY-MM-DD`);
  }
}

export function timeoutSeconds(timeout: string): number {
  if (!/^\d+$/.test(timeout)) throw new UsageError(`--timeout is ${quote(timeout)}; expected a number of seconds`);
  return Number(timeout);
}

/** Runs `work` on the bucket, with the AWS SDK's usual credentials and settings. */
export async function withBucket<T>(flags: BucketFlags, work: (bucket: Bucket) => Promise<T>): Promise<T> {
  if (!flags.bucket) {
    throw new UsageError("no bucket is named; pass --bucket, or set LANEFLOW_BUCKET to the stack's BucketName");
  }
  const name = flags.bucket.replace(/^s3:\/\/|\/$/g, "");
  if (!/^[\w.-]+$/.test(name))
    throw new UsageError(`--bucket or LANEFLOW_BUCKET is ${quote(flags.bucket)}; expected a bucket's name`);
  const { env } = process;
  const endpoint = flags.endpointUrl;
  if (endpoint !== undefined && !/^https?:\/\/./.test(endpoint)) {
    throw new UsageError(`--endpoint-url is ${quote(endpoint)}; expected a URL such as http://127.0.0.1:4566`);
  }
  env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const client = new S3Client({
    endpoint,
    forcePathStyle: Boolean(endpoint ?? env.AWS_ENDPOINT_URL_S3 ?? env.AWS_ENDPOINT_URL),
    // Any region will do, since S3 redirects to the bucket's own.
    region: await new S3Client({}).config.region().catch(() => env.AWS_DEFAULT_REGION ?? "us-east-1"),
    followRegionRedirects: true,
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 120_000 },
  });
  try {
    return await work(new Bucket(client, name));
  } catch (error) {
    throw explained(error as NodeJS.ErrnoException, name);
  } finally {
    client.destroy();
  }
}

function explained(error: NodeJS.ErrnoException, bucket: string): Error {
  const because = (text: string): Error => new Error(text, { cause: error });
  if (error.name === "NoSuchBucket")
    return new UsageError(`there is no bucket ${bucket}; check --bucket or LANEFLOW_BUCKET`);
  if (error.name === "CredentialsProviderError") {
    return because(`no AWS credentials were found; set AWS_PROFILE, or sign in (${error.message})`);
  }
  if (error.name === "AccessDenied")
    return because(
      `access to ${bucket} was refused; the planner policy grants it, and with a network's own policy you must name that network`,
    );
  if ("$metadata" in error && error.code !== undefined)
    return because(`S3 cannot be reached: ${error.message || error.code}`);
  return error;
}
