import { BatchProcessor, EventType, processPartialResponse } from "@aws-lambda-powertools/batch";
import type { SQSBatchResponse, SQSEvent, SQSRecord } from "aws-lambda";
import { Postponed } from "../../src/pipeline/request.ts";
import type { Services } from "./services.ts";

/**
 * Handles each message on its own, and tells Lambda which ones to deliver again. Deliveries count from 1. `about.network`
 * is for the handler to set, so that the log of a fault names it.
 */
export function eachRecord(
  event: SQSEvent,
  { logger }: Services,
  handle: (record: SQSRecord, delivery: number, about: { network?: string }) => Promise<void>,
): Promise<SQSBatchResponse> {
  const logged = async (record: SQSRecord): Promise<void> => {
    const delivery = Number(record.attributes.ApproximateReceiveCount);
    const about = {};
    try {
      await handle(record, delivery, about);
    } catch (error) {
      const message = { ...about, messageId: record.messageId, delivery };
      if (error instanceof Postponed) logger.info("postponed", message);
      else logger.error("fault", { ...message, fault: describeFault(error) });
      throw error;
    }
  };
  return processPartialResponse(event, logged, new BatchProcessor(EventType.SQS), { throwOnFullBatchFailure: false });
}

/** Only what a service or the system said is quoted: any other message might hold a cell of the user's files. */
export function describeFault(error: unknown): object {
  if (!(error instanceof Error)) return { name: typeof error };
  const frames = (error.stack ?? "").split(error.message || "\0").at(-1) ?? "";
  const quotable = "$fault" in error || "syscall" in error;
  return { name: error.name, ...(quotable && { message: error.message }), at: frames.match(/(?<=^ {4}at ).*/gm) };
}
