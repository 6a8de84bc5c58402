import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "laneflow-loading-"));
afterAll(() => rmSync(folder, { recursive: true }));

writeFileSync(join(folder, "one-arc.min"), "p min 2 1\nn 1 1\nn 2 -1\na 1 2 0 1 1\n");
writeFileSync(
  join(folder, "refuse-aws.mjs"),
  `import { registerHooks } from "node:module";
  registerHooks({
    resolve(specifier, context, next) {
      if (/^(@aws|@smithy|aws-)/.test(specifier)) throw new Error("asked for " + specifier);
      return next(specifier, context);
    },
  });`,
);

const withoutAws = (...parameters: string[]) =>
  spawnSync(process.execPath, ["--import", "./refuse-aws.mjs", resolve("dist/src/cli/main.js"), ...parameters], {
    cwd: folder,
    encoding: "utf8",
  });

test("plan and solve load no AWS code, as status does", () => {
  expect(withoutAws("plan", resolve("examples/europe"), "--out", "plan")).toMatchObject({ status: 0 });
  expect(withoutAws("solve", "one-arc.min")).toMatchObject({ status: 0 });
  expect(withoutAws("status", "--bucket", "any").stderr).toContain("asked for @aws-sdk/");
});
