import { globSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

export const settings = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Fewer collections of garbage, and no threads for them: the workers already keep every core busy.
  execArgv: ["--min-semi-space-size=32", "--single-threaded-gc"],
  setupFiles: ["test/support/setup.ts"],
  env: {
    // Keeps the AWS SDK and the CDK on loopback, whatever the developer's own shell is set up for.
    AWS_EC2_METADATA_DISABLED: "true",
    CDK_DISABLE_CLI_TELEMETRY: "true",
    AWS_ACCESS_KEY_ID: "test",
    AWS_SECRET_ACCESS_KEY: "test",
    AWS_REGION: "us-east-1",
    AWS_ENDPOINT_URL: "http://127.0.0.1:9",
    // The commands that tests start need not compile the same modules again.
    NODE_COMPILE_CACHE: resolve("node_modules/.cache/node"),
  },
};

const files = globSync("test/**/*.test.ts").map((file) => file.replaceAll("\\", "/"));
const mocking = files.filter((file) => /\bvi\.(mock|doMock)\(/.test(readFileSync(file, "utf8")));
const sharing = files.filter((file) => !mocking.includes(file));
const aws = sharing.filter((file) => /^test\/(infra|pipeline|release)\//.test(file));

export default defineConfig(({ mode }) => {
  const env = { ...settings.env, ...(mode === "long" && { LANEFLOW_LONG: "1" }) };
  // Loading and warming up the code costs more than most files' tests, so files share it, and Node runs it as it is.
  const shared = { ...settings, env, isolate: false, experimental: { viteModuleRunner: false, nodeLoader: false } };
  return {
    test: {
      // The default leaves one of two cores idle.
      maxWorkers: "100%",
      projects: [
        // The CDK and the SDK make every collection of garbage slow, so the other tests run apart from them.
        { test: { ...shared, name: "aws", include: aws } },
        { test: { ...shared, name: "core", include: sharing.filter((file) => !aws.includes(file)) } },
        { test: { ...settings, env, name: "mocking", include: mocking } },
      ],
    },
  };
});
