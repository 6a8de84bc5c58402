/**
 * Turns S3's notifications into requests. The queue has held each for the quiet period, so nothing is ever re-queued:
 * a notification that finds a later upload is dropped, because that upload's own is still to come.
 */
import * as z from "zod";
import { redoRequest } from "../nights/redo.ts";
import { mayPostpone, Postponed, type SolveRequest } from "../request.ts";
import type { Bucket } from "../storage/bucket.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isQuiet, isUploading, listInputs, oldestFirst, placeOf } from "./listing.ts";

/** An s3:TestEvent has no records, and a deletion no ETag. */
const Notification = z.object({
  Records: z
    .array(
      z.object({
        eventName: z.string().optional(),
        s3: z.object({ object: z.object({ key: z.string(), eTag: z.string().optional() }) }),
      }),
    )
    .default([]),
});

export async function requestsForNotification(
  bucket: Bucket,
  message: { readonly id: string; readonly body: string; readonly delivery: number },
  quietSeconds: number,
  onNetwork: (network: string) => void,
): Promise<SolveRequest[]> {
  const requests: SolveRequest[] = [];
  for (const { eventName, s3 } of Notification.parse(JSON.parse(message.body)).Records) {
    const key = decodeURIComponent(s3.object.key.replaceAll("+", " "));
    const redo = eventName?.startsWith("ObjectCreated") && redoRequest(key, message.id);
    if (redo) requests.push(redo);
    const place = placeOf(key);
    if (place === undefined) continue;
    const { network } = place;
    onNetwork(network);
    const listing = await listInputs(bucket, network);
    const awaited = place.stray ? oldestFirst([...listing.files, ...listing.strays]) : listing.files;
    const newest = awaited.at(-1);
    // The newest upload's notification passes whatever the clock says: no other follows it.
    const isLast = newest?.key === key && newest.etag.replaceAll('"', "") === s3.object.eTag;
    if (!isLast && !isQuiet(awaited, quietSeconds)) continue;
    // Not dropped: an unfinished upload may never be completed, and then sends no notification.
    if (mayPostpone(message.delivery) && (await isUploading(bucket, network, listing))) throw new Postponed();
    const { signature } = listing;
    requests.push({ format: 1, kind: "upload", id: fingerprint([message.id, network, signature]), network, signature });
  }
  return requests;
}
