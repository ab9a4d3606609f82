import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { EXECUTABLE, windowsHome } from "./home.js";

// Later releases need bcryptprimitives.dll, which Wine 8 lacks.
const [OLDER, NEWER] = ["0.21.4", "0.21.5"];

/** npm fetches the real tarball, with the user's settings, and the home's loopback registry passes it on. */
function mirror(home, version) {
  const cwd = scratchFolder();
  const file = execSync(`npm pack --loglevel=error @esbuild/win32-x64@${version}`, {
    cwd,
    encoding: "utf8",
  }).trim();
  home.server.serve(`/registry/@esbuild/win32-x64/-/win32-x64-${version}.tgz`, readFileSync(join(cwd, file)));
}

test.each(["Node", "clyde.exe"])(
  "with %s, the real esbuild.exe is installed, upgraded, verified, rolled back and uninstalled",
  async (kind) => {
    const home = await windowsHome();
    if (kind === "clyde.exe") home.clyde = (...args) => home.run(EXECUTABLE, ...args);
    for (const version of [OLDER, NEWER]) mirror(home, version);
    const esbuild = join(home.bin, "esbuild.exe");
    const version = async () => (await home.run(esbuild, "--version")).stdout.trim();

    await home.ok("install", `esbuild@=${OLDER}`);
    expect(await version()).toBe(OLDER);

    await home.ok("pin", "esbuild@~0.21");
    expect(await version()).toBe(OLDER);
    await home.ok("upgrade");
    expect(await version()).toBe(NEWER);
    await home.ok("verify");

    await home.ok("rollback");
    expect(await version()).toBe(OLDER);
    await home.ok("verify");

    await home.ok("uninstall", "esbuild");
    expect(home.commands()).toEqual([]);
  },
);
