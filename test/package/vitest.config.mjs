import { defineConfig } from "vitest/config";
import main from "../../vitest.config.mjs";

// These tests fetch Node runtimes and build from a fresh clone, so `npm test` leaves them out.
export default defineConfig({
  test: { ...main.test, include: ["test/package/*.npm.ts"], testTimeout: 600_000 },
});
