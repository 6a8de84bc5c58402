import { defineConfig } from "vitest/config";
import { settings } from "../../vitest.config.ts";

// Apart from `npm test`, because these checks install from the package registry and take minutes.
export default defineConfig({
  test: { ...settings, include: ["test/package/*.check.ts"], hookTimeout: 900_000 },
});
