import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "laneflow-solve-"));
afterAll(() => rmSync(folder, { recursive: true }));
const laneflow = (...parameters: string[]) =>
  spawnSync(process.execPath, ["dist/src/cli/main.js", ...parameters], { encoding: "utf8" });
function solve(text: string, ...flags: string[]) {
  writeFileSync(join(folder, "in.min"), text);
  return laneflow("solve", join(folder, "in.min"), ...flags);
}

const SHORT = "p min 2 1\nn 1 3\nn 2 -8\na 1 2 0 9 4\n";

test("the solution goes to standard output, and one line for a person to standard error", () => {
  expect(solve(SHORT)).toMatchObject({
    status: 0,
    stdout: "s 12\nf 1 2 3\n",
    stderr: expect.stringMatching(/^optimal, cost 12 \(2 nodes, 1 arcs, geq, [\d.]+ s\)\n$/),
  });
});

test.each([
  [SHORT, "geq", 0, { status: "optimal", cost: "12" }],
  [SHORT, "leq", 3, { status: "infeasible", cost: null }],
  ["p min 1 1\na 1 1 0 inf -1\n", "eq", 4, { status: "unbounded", cost: null }],
])("--json gives one line, and the exit code the outcome (%#)", (text, form, code, answer) => {
  const { status, stdout, stderr } = solve(text, "--form", form, "--json", "--engine", "cost-scaling");
  expect({ status, stderr }).toEqual({ status: code, stderr: "" });
  expect(JSON.parse(stdout)).toEqual({ ...answer, seconds: expect.any(Number) });
});

test.each([
  [() => solve("p min 2 1\na 1 5 0 1 1\n"), "in.min:2: head is 5"],
  [() => solve("p min 2 1\na 1 2 0 1 9007199254740993\n"), "too large for exact sums"],
  [() => solve(SHORT, "--form", "auto"), "Allowed choices are geq, leq, eq"],
  [() => laneflow("solve", join(folder, "absent.min")), "cannot read"],
  [() => laneflow("slove"), "Did you mean solve?"],
])("bad input and usage end with code 2 and no stack trace (%#)", (run, message) => {
  const { status, stdout, stderr } = run();
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
