/** Builds everything that the package ships into dist/. */
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildKernel } from "./build-kernel.ts";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
await buildKernel();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], { stdio: "inherit" });
chmodSync("dist/src/cli/main.js", 0o755);
const { bundleLambdas } = await import("./bundle-lambdas.ts");
await bundleLambdas();
