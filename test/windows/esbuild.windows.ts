import { join } from "node:path";
import { expect, test } from "vitest";
import { mirrorFromNpm } from "../support/npm-mirror.js";
import { EXECUTABLE, windowsHome } from "./home.js";

// Later releases need bcryptprimitives.dll, which Wine 8 lacks.
const [OLDER, NEWER] = ["0.21.4", "0.21.5"];

test.each(["Node", "clyde.exe"])(
  "with %s, the real esbuild.exe is installed, upgraded, verified, rolled back and uninstalled",
  async (kind) => {
    const home = await windowsHome();
    if (kind === "clyde.exe") home.clyde = (...args) => home.run(EXECUTABLE, ...args);
    for (const version of [OLDER, NEWER]) mirrorFromNpm(home, "@esbuild/win32-x64", version);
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
