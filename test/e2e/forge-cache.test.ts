import { expect, test } from "vitest";
import { homeWithForge, toolAssets } from "../support/forge-home.js";

const TOOL = "github:acme/tool";

test("a new user's first run of a forge's tool can be repeated offline", async () => {
  const home = await homeWithForge();
  home.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"));

  for (const flags of [[], ["--offline"]])
    expect((await home.clyde("run", ...flags, TOOL)).stdout).toBe("1.0.0 linux_amd64\n");
});

test.each([
  ["a digest", true, []],
  ["no checksum", false, ["--trust-first-use"]],
])("a new user's first download, with %s, installs offline", async (_, digests, flags) => {
  const home = await homeWithForge();
  home.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"), { digests });
  await home.ok("download", TOOL, ...flags);

  await home.ok("install", TOOL, "--offline", ...flags);

  expect(await home.run("tool")).toBe("1.0.0 linux_amd64");
});
