/** `npm run local [-- --port N --part-millis N]`: keeps the local pipeline up until it is interrupted. */
import { once } from "node:events";
import { parseArgs } from "node:util";
import { UsageError } from "../src/cli/exit.ts";
import { printLines } from "../src/cli/terminal.ts";
import { main, printFaults } from "./command.ts";
import type { Server } from "./emulator.ts";
import { type LocalPipeline, startPipeline } from "./pipeline.ts";
import { BUCKET, REGION } from "./wiring.ts";

/** Long enough for three `aws s3 cp` commands in a row to make one run. */
const QUIET_SECONDS = 3;

const instructions = (endpoint: string): string => `Laneflow is running at ${endpoint}. Nothing is kept after Ctrl-C.
In another terminal, from the project's folder:

  unset AWS_PROFILE AWS_ENDPOINT_URL_S3
  export AWS_ACCESS_KEY_ID=local AWS_SECRET_ACCESS_KEY=local AWS_REGION=${REGION}
  export AWS_ENDPOINT_URL=${endpoint} LANEFLOW_BUCKET=${BUCKET}

  # With the AWS CLI; the plan follows some ${QUIET_SECONDS} seconds after the last upload
  aws --endpoint-url ${endpoint} s3 cp examples/europe s3://${BUCKET}/inputs/europe/ --recursive
  aws --endpoint-url ${endpoint} s3 cp s3://${BUCKET}/plans/europe/status.json -
  aws --endpoint-url ${endpoint} s3 cp s3://${BUCKET}/plans/europe/latest/ out/latest --recursive

  # Or with laneflow
  npx laneflow submit examples/europe --network europe --wait
  npx laneflow fetch europe --out out/europe

  # Fire tonight's schedule; add ?date=YYYY-MM-DD for another night
  curl -X POST "${endpoint}/_laneflow/night"

Notifications appear here.`;

await main(async () => {
  const options = { port: { type: "string", default: "4566" }, "part-millis": { type: "string" } } as const;
  const { port, "part-millis": partMillis } = parseArgs({ options }).values;
  if (!/^\d+$/.test(port) || Number(port) > 65_535) throw new UsageError(`--port is "${port}"; expected 0 to 65535`);

  const addNightRoute = (server: Server): void => {
    server.post<{ Querystring: { date?: string } }>("/_laneflow/night", async ({ query }, reply) => {
      const date = query.date ?? new Date().toISOString().slice(0, 10);
      const noon = new Date(`${date}T12:00:00Z`);
      if (!noon.toJSON()?.startsWith(date)) return reply.code(400).send("date: expected YYYY-MM-DD\n");
      await pipeline.fireNight(noon);
      return `The night of ${date} has begun, for the networks that have not had it yet.\n`;
    });
  };
  const pipeline: LocalPipeline = await startPipeline({
    context: { quietSeconds: QUIET_SECONDS, partMillis },
    port: Number(port),
    prepare: addNightRoute,
    onLog: printFaults,
    onNotice: ({ Message }) => printLines(["", "---", ...Message.split("\n")]),
  }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EADDRINUSE") throw error;
    throw new UsageError(`port ${port} is in use; choose another with "npm run local -- --port N"`);
  });
  const interrupted = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  console.log(instructions(pipeline.endpoint));
  await interrupted;
  await pipeline.stop();
  return 0;
});
