import { defineConfig } from "vitest/config";
import main from "../../vitest.config.mjs";

export default defineConfig({
  test: {
    ...main.test,
    include: ["test/windows/*.windows.ts"],
    globalSetup: ["test/windows/prepare.ts"],
  },
});
