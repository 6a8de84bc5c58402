/** The app that cdk.json names. */
import { App } from "aws-cdk-lib";
import { LaneflowStack } from "./stack.ts";

try {
  new LaneflowStack(new App());
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exit(2);
}
