import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const installed = Object.entries(JSON.parse(readFileSync("package-lock.json", "utf8")).packages).filter(
  ([path, { dev }]) => path !== "" && !dev,
);
const oldestNode = (range) => Math.min(...range.split("||").map((part) => Number(/\d+/.exec(part)?.[0] ?? 0)));

// The SDK's own packages take any later release of each other, and those drop old versions of Node without a major one.
test("the package brings its own copy of the whole AWS SDK", () => {
  const sdk = installed.filter(([path]) => /\/@(aws|smithy)/.test(path));
  expect(sdk.length).toBeGreaterThan(2);
  expect(sdk.filter(([, { inBundle }]) => !inBundle)).toEqual([]);
});

test("nothing that it installs needs a later Node than it does", () => {
  const promised = oldestNode(manifest.engines.node);
  expect(installed.filter(([, { engines }]) => oldestNode(engines?.node ?? "*") > promised)).toEqual([]);
});

test("papaparse, of which an inner class is used, is held to one version", () => {
  expect(manifest.dependencies.papaparse).toMatch(/^\d+\.\d+\.\d+$/);
});
