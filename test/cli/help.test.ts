import { expect, test } from "vitest";
import { exitCodeHelp } from "../../src/cli/exit.ts";

test.each([
  ["plan", "01234"],
  ["verify", "012345"],
  ["check", "012"],
  ["status", "012"],
  ["laneflow", "012"],
])("the help of %s lists the exit codes %s", (command, codes) => {
  expect(exitCodeHelp(command).replace(/\D/g, "")).toBe(codes);
});
