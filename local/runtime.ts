/** The inside of a local function: loads the bundle, as Lambda's runtime does, and invokes it for each message. */
import { randomUUID } from "node:crypto";
import { parentPort, workerData } from "node:worker_threads";

const { bundleUrl, exported, functionName, memoryLimitInMB } = workerData;
const handler = (await import(bundleUrl))[exported];

parentPort?.on("message", async ({ event, deadline }) => {
  const getRemainingTimeInMillis = (): number => deadline - Date.now();
  const context = { functionName, memoryLimitInMB, awsRequestId: randomUUID(), getRemainingTimeInMillis };
  parentPort?.postMessage(await handler(event, context));
});
