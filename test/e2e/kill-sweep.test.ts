import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkpoint, fault, stateOf, sweep } from "../support/faults.js";
import { homeWith, STANDALONE } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { reshapingPackage } from "../support/reshaping-package.js";

async function homeWithOldTool() {
  const home = await homeWith(reshapingPackage(), pkg("other").release("1.0.0"));
  await home.ok("install", "tool@1");
  return home;
}

// The fault is preloaded by Node, which the standalone executable does not do.
describe.skipIf(STANDALONE)("kill -9 at any step leaves the old state or the new", () => {
  test("of an upgrade", async () => {
    await sweep(await homeWithOldTool(), "kill", ["install", "tool@2", "other"]);
  });

  test("of an uninstall", async () => {
    await sweep(await homeWithOldTool(), "kill", ["uninstall", "tool", "--set", "history_limit=1"]);
  });

  test("of a sync", async () => {
    const home = await homeWithOldTool();
    home.write("clyde.config.yaml", "packages: [other]\n");
    await home.ok("lock");
    await sweep(home, "kill", ["sync", "--prune"]);
  });

  test("of a repair", async () => {
    const home = await homeWithOldTool();
    writeFileSync(join(home.prefix, "lib/a"), "edited");
    rmSync(join(home.prefix, "lib/gone"), { recursive: true });
    await sweep(home, "kill", ["repair"]);
  });

  test("of a rollback", async () => {
    const home = await homeWithOldTool();
    await home.ok("install", "tool@2");
    await sweep(home, "kill", ["rollback"]);
  });

  test("of the recovery itself", async () => {
    const home = await homeWithOldTool();
    const before = await stateOf(home);
    const resetToClean = checkpoint(home);
    // The first step at which all the new files are in place, yet the database is the old one.
    for (let step = 1; home.snapshot()["lib/link"] !== "-> b"; step++) {
      resetToClean();
      expect((await home.clyde("install", "tool@2", fault("kill", step))).signal).toBe("SIGKILL");
    }
    const resetToKilled = checkpoint(home);
    let step = 0;
    while ((await home.clyde("list", fault("kill", ++step))).signal) {
      expect(await stateOf(home), `step ${step}`).toEqual(before);
      resetToKilled();
    }
    expect(step).toBeGreaterThan(10);
  });
});

test.skipIf(STANDALONE)("edits made between a kill and its undo are kept", async () => {
  const home = await homeWithOldTool();
  const before = await stateOf(home);
  const reset = checkpoint(home);
  for (let step = 1; home.snapshot()["lib/link"] !== "-> b"; step++) {
    reset();
    expect((await home.clyde("install", "tool@2", fault("kill", step))).signal).toBe("SIGKILL");
  }
  const paths = ["bin/tool", "lib/a/mine", "lib/gone/old"];
  for (const path of paths) home.write(`clyde/inst/${path}`, path);

  const { stderr } = await home.ok("list");

  const [, folder] = /your copy is kept at (.+)bin\/tool/.exec(stderr);
  expect(paths.map((path) => readFileSync(join(folder, path), "utf8"))).toEqual(paths);
  expect(await stateOf(home)).toEqual(before);
});
