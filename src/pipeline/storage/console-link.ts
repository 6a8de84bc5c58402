import type { Bucket } from "./bucket.ts";

/** The S3 console's page for a folder or a file. It asks the reader to sign in, so the link grants nothing. */
export function consoleLink({ name, region }: Pick<Bucket, "name" | "region">, key: string): string {
  const host = region?.startsWith("cn-")
    ? "console.amazonaws.cn"
    : region?.startsWith("us-gov-")
      ? "console.amazonaws-us-gov.com"
      : "console.aws.amazon.com";
  // Mail programs end a link at a bracket or an apostrophe.
  const prefix = encodeURIComponent(key)
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%2F", "/");
  const page = key.endsWith("/") ? "buckets" : "object";
  return `https://${host}/s3/${page}/${name}?${region ? `region=${region}&` : ""}prefix=${prefix}`;
}
