import { extname } from "node:path";
import { Readable } from "node:stream";
import {
  CopyObjectCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  type GetObjectCommandOutput,
  HeadObjectCommand,
  ListMultipartUploadsCommand,
  PutObjectCommand,
  paginateListObjectsV2,
  type S3Client,
  S3ServiceException,
} from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";

const PART_BYTES = 8 << 20;
export const CALLS_AT_ONCE = 25;

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".csv": "text/csv",
  ".json": "application/json",
  ".html": "text/html; charset=utf-8",
  ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

export type Metadata = Readonly<Record<string, string>>;

export interface StoredObject {
  readonly key: string;
  /** The rest of the key after the folder that was listed. */
  readonly name: string;
  readonly etag: string;
  readonly size: number;
  readonly modified: Date;
}

export interface Download {
  readonly body: Readable;
  readonly metadata: Metadata;
}

interface PutOptions {
  /** Write only over the object with this ETag; with null, only where there is none. */
  readonly replacing?: string | null;
  readonly metadata?: Metadata;
}

/** The calls that Laneflow makes of S3. An absent key or a failed condition is an answer; other faults are thrown. */
export class Bucket {
  private readonly client: S3Client;
  readonly name: string;
  /** For links to the console. */
  readonly region: string | undefined;

  constructor(client: S3Client, name: string, region?: string) {
    this.client = client;
    this.name = name;
    this.region = region;
  }

  /** The objects directly in a folder. */
  files(folder: string): Promise<StoredObject[]> {
    return this.list(folder, "/");
  }

  /** The objects in a folder, however deep. */
  tree(folder: string): Promise<StoredObject[]> {
    return this.list(folder);
  }

  private async list(folder: string, delimiter?: string): Promise<StoredObject[]> {
    const files: StoredObject[] = [];
    for await (const page of this.pages(folder, delimiter)) {
      for (const { Key: key = "", ETag: etag = "", Size: size = 0, LastModified } of page.Contents ?? []) {
        const name = key.slice(folder.length);
        if (name !== "") files.push({ key, name, etag, size, modified: LastModified ?? new Date(0) });
      }
    }
    return files;
  }

  /** The names of the folders directly in a folder. */
  async folders(folder: string): Promise<string[]> {
    const names: string[] = [];
    for await (const page of this.pages(folder, "/")) {
      for (const { Prefix = "" } of page.CommonPrefixes ?? []) names.push(Prefix.slice(folder.length, -1));
    }
    return names;
  }

  /** Every key under a prefix, however deep. */
  async *keys(prefix: string): AsyncGenerator<string> {
    for await (const page of this.pages(prefix)) {
      for (const { Key = "" } of page.Contents ?? []) yield Key;
    }
  }

  /** The multipart uploads under a prefix that have been neither completed nor aborted. */
  async unfinishedUploads(Prefix: string): Promise<{ key: string; begun: Date }[]> {
    const { Uploads = [] } = await this.client.send(new ListMultipartUploadsCommand({ Bucket: this.name, Prefix }));
    return Uploads.map(({ Key = "", Initiated }) => ({ key: Key, begun: Initiated ?? new Date(0) }));
  }

  private pages(Prefix: string, Delimiter?: string): ReturnType<typeof paginateListObjectsV2> {
    return paginateListObjectsV2({ client: this.client }, { Bucket: this.name, Prefix, Delimiter });
  }

  /** Undefined when the object is absent. */
  async etag(key: string): Promise<string | undefined> {
    return (await unless([404], this.client.send(new HeadObjectCommand({ Bucket: this.name, Key: key }))))?.ETag;
  }

  /** A small object, whole. Undefined when it is absent. */
  async read(key: string): Promise<{ text: string; etag: string; metadata: Metadata } | undefined> {
    const get = (): Promise<GetObjectCommandOutput | undefined> =>
      unless([404], this.client.send(new GetObjectCommand({ Bucket: this.name, Key: key })));
    const found = await get().catch(async (error: Error) => {
      // To a caller who may list only some folders, S3 says 403 of a key that is not there.
      if (error.name !== "AccessDenied") throw error;
      return (await this.keys(key).next()).value === key ? get() : undefined;
    });
    if (found?.Body === undefined) return undefined;
    return { text: await found.Body.transformToString(), etag: found.ETag ?? "", metadata: found.Metadata ?? {} };
  }

  /** Streams an object as it was listed. Undefined when it has since been replaced or deleted. */
  async open({ key, etag }: StoredObject): Promise<Download | undefined> {
    const request = new GetObjectCommand({ Bucket: this.name, Key: key, IfMatch: etag });
    const found = await unless([404, 412], this.client.send(request));
    return found && { body: found.Body as Readable, metadata: found.Metadata ?? {} };
  }

  /** Returns the new ETag; undefined when the condition failed or another write got in the way. */
  async put(key: string, body: string | Uint8Array, options: PutOptions = {}): Promise<string | undefined> {
    const { replacing, metadata } = options;
    const request = new PutObjectCommand({
      ...this.target(key, metadata),
      Body: body,
      IfMatch: replacing ?? undefined,
      IfNoneMatch: replacing === null ? "*" : undefined,
    });
    return (await unless(replacing === undefined ? [] : [404, 409, 412], this.client.send(request)))?.ETag;
  }

  /** Writes an object of any size, holding only a few parts of it in memory. Returns its ETag. */
  async upload(
    key: string,
    chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
    metadata?: Metadata,
  ): Promise<string | undefined> {
    const params = { ...this.target(key, metadata), Body: Readable.from(chunks, { objectMode: false }) };
    return (await new Upload({ client: this.client, params, partSize: PART_BYTES, queueSize: 3 }).done()).ETag;
  }

  /** Tags and annotations that others have put on the source stay behind. */
  async copy(from: string, to: string): Promise<void> {
    const CopySource = `${this.name}/${from.split("/").map(encodeURIComponent).join("/")}`;
    const bare = { TaggingDirective: "REPLACE", AnnotationDirective: "EXCLUDE" } as const;
    await this.client.send(new CopyObjectCommand({ Bucket: this.name, Key: to, CopySource, ...bare }));
  }

  async remove(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand({ Bucket: this.name, Key: key }));
  }

  private target(
    key: string,
    metadata?: Metadata,
  ): { Bucket: string; Key: string; ContentType: string; Metadata?: Metadata } {
    const ContentType = CONTENT_TYPES[extname(key).toLowerCase()] ?? "application/octet-stream";
    return { Bucket: this.name, Key: key, ContentType, Metadata: metadata };
  }
}

async function unless<T>(statusCodes: readonly number[], call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    const aboutTheKey = error instanceof S3ServiceException && error.name !== "NoSuchBucket";
    if (aboutTheKey && statusCodes.includes(error.$metadata.httpStatusCode ?? 0)) return undefined;
    throw error;
  }
}

/** Like `Promise.all`, but a failure waits for the others, so that no write is still under way when it is reported. */
export async function allEnded<T>(calls: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(calls);
  return Promise.all(calls);
}

/** Makes a call for each item, a few at a time. A failure is reported as by `allEnded`. */
export async function inBatches<Item, T>(items: readonly Item[], call: (item: Item) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let first = 0; first < items.length; first += CALLS_AT_ONCE) {
    results.push(...(await allEnded(items.slice(first, first + CALLS_AT_ONCE).map((item) => call(item)))));
  }
  return results;
}
