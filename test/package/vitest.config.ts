import { defineConfig } from "vitest/config";
import shared from "../../vitest.config.ts";

// Apart from `npm test`, because these checks install from the package registry and take minutes.
export default defineConfig({
  test: { ...shared.test, include: ["test/package/*.check.ts"], hookTimeout: 900_000 },
});
