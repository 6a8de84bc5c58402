import type { Context } from "aws-lambda";
import { type DigestRequest, sendDigest } from "../src/pipeline/nights/digest.ts";
import { entryPoint, type Services } from "./shared/services.ts";

/** Returns the seconds after which the state machine is to invoke it again, or 0 when it is done. */
export async function handle(request: DigestRequest, _context: Context, services: Services): Promise<number> {
  const waitSeconds = await sendDigest(services.bucket, request, services.notify);
  services.logger.info(waitSeconds > 0 ? "night under way" : "night over", { date: request.date });
  return waitSeconds;
}

export const handler = entryPoint(handle);
