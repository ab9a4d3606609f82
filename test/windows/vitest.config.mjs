import { defineConfig } from "vitest/config";
import main from "../../vitest.config.mjs";

export default defineConfig({
  test: {
    ...main.test,
    include: ["test/windows/*.windows.ts"],
    globalSetup: ["test/windows/prepare.ts"],
    // One test sets CLYDE_HOME in the account's registry, which Wine lays over every new program's environment.
    fileParallelism: false,
  },
});
