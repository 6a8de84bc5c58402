/** Whatever release 0.1.0 offered to programs is still offered. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { offers } from "./offers.ts";

const { columns: _, ...released } = JSON.parse(readFileSync("test/release/0.1.0/offers.json", "utf8"));
const today = await offers(resolve("."));

test.each(Object.keys(released))("none of the release's %s is gone", (kind) => {
  expect(released[kind].filter((name) => !today[kind].includes(name))).toEqual([]);
});
