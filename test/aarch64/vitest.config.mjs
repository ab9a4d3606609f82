import { defineConfig } from "vitest/config";
import main from "../../vitest.config.mjs";

export default defineConfig({
  test: { ...main.test, include: ["test/aarch64/*.aarch64.ts"], testTimeout: 400_000 },
});
