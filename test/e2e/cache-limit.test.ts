import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { noise } from "../support/archives.js";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { sha256, tarballOf } from "../support/tarball.js";

const MAJORS = [1, 2, 3, 4, 5];
const assetOf = (major) => tarballOf({ "bin/tool": noise(10_000, String(major)) });

async function toolHome() {
  const home = await homeWith(
    MAJORS.reduce((tool, major) => tool.release(`${major}.0.0`, { body: assetOf(major) }), pkg("tool")),
  );
  const cached = () => MAJORS.filter((major) => existsSync(join(home.root, "cache", sha256(assetOf(major)))));
  return { home, cached };
}

test("beyond the limit, the unused assets that were used longest ago go", async () => {
  const { home, cached } = await toolHome();
  home.configure({ cache_limit: 25_000 });

  for (const major of [1, 2, 3, 1, 4]) await home.ok("install", `tool@${major}`);

  expect(cached()).toEqual([1, 3, 4]);
});

test("what the prefix or a project uses stays, whatever the limit", async () => {
  const { home, cached } = await toolHome();
  home.configure({ cache_limit: 1 });
  const syncTo = (major) => {
    home.write("project/clyde.config.yaml", `project: true\npackages:\n  tool: ^${major}\n`);
    return home.ok("sync", { cwd: join(home.userHome, "project") });
  };
  await syncTo(1);

  for (const major of [2, 3]) await home.ok("install", `tool@${major}`);

  expect(cached()).toEqual([1, 3]);
});

test("an offline install leaves what was downloaded for later", async () => {
  const { home, cached } = await toolHome();
  home.configure({ cache_limit: 1 });
  for (const major of [1, 2]) await home.ok("download", `tool@${major}`);

  await home.ok("install", "tool@1", "--offline");

  expect(cached()).toEqual([1, 2]);
});
