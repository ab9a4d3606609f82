import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { ClydeError, openHome } from "../../src/index.js";
import { homeWith } from "../support/home.js";
import { pkg, WRONG_SHA256 } from "../support/package-builder.js";

async function opened(...packages) {
  const user = await homeWith(...packages);
  // The user's config is found through the process's own environment.
  for (const name of ["HOME", "XDG_CONFIG_HOME", "APPDATA"]) vi.stubEnv(name, user.userHome);
  return { user, home: await openHome({ env: user.env, cwd: user.userHome }) };
}

test("sync, list and verify return data", async () => {
  const { user, home } = await opened(pkg("tool").release("1.0.0"));
  user.write("clyde.config.yaml", "packages: [tool@1]\n");

  expect(await home.sync()).toEqual({
    changes: [{ action: "install", name: "tool", from: null, to: "1.0.0" }],
    failures: [],
  });
  expect(await home.list()).toEqual([{ name: "tool", version: "1.0.0", requirement: "^1", size: 21 }]);
  rmSync(join(home.prefix, "bin/tool"));
  expect(await home.verify()).toEqual([{ name: "tool", path: "bin/tool", problem: "missing" }]);
});

test("a package that fails is returned, and a bad request is thrown", async () => {
  const { home } = await opened(pkg("tool").release("1.0.0", { sha256: WRONG_SHA256 }));

  expect(await home.install(["tool"])).toMatchObject({
    changes: [],
    failures: [{ name: "tool", error: { code: "checksum" } }],
  });
  await expect(home.install(["tool@>=1 <"])).rejects.toBeInstanceOf(ClydeError);
});

test("an abort during a download rejects, changes nothing and frees the home", async () => {
  const { user, home } = await opened(pkg("slow").release("1.0.0"), pkg("tool").release("1.0.0"));
  const controller = new AbortController();
  user.server.serve("/slow-1.0.0.tar.gz", () => controller.abort("bored"));

  await expect(home.install(["slow"], { signal: controller.signal })).rejects.toMatchObject({
    code: "interrupted",
  });

  await home.install(["tool"]);
  expect(await user.installed()).toEqual({ tool: "1.0.0" });
});
