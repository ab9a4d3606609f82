import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stateOf } from "../support/faults.js";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { reshapingPackage } from "../support/reshaping-package.js";

test("rollback reaches any kept state, with no network, store or cache", async () => {
  const home = await homeWith(reshapingPackage(), pkg("other").release("1.0.0"));
  const states = [await stateOf(home)];
  for (const command of ["install tool@1", "install tool@2 other", "uninstall tool"]) {
    await home.ok(...command.split(" "));
    states.push(await stateOf(home));
  }
  home.server.routes.clear();
  for (const folder of ["store", "cache"]) rmSync(join(home.root, folder), { recursive: true });

  expect((await home.ok("rollback", "--dry-run")).stdout).toBe("Would install tool 2.0.0\n");
  await home.ok("rollback");
  expect(await stateOf(home)).toEqual(states[2]);
  for (const id of [1, 3, 0, 2]) {
    await home.ok("rollback", String(id));
    expect(await stateOf(home)).toEqual(states[id]);
    await home.ok("verify");
  }
});

test("history is bounded, and prune frees it", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0").release("2.0.0").release("3.0.0"));
  home.configure({ history_limit: 2 });
  for (const major of [1, 2, 3]) await home.ok("install", `tool@${major}`);

  expect(await home.json("history")).toMatchObject([
    { id: 2, command: "install", changes: [{ action: "upgrade", name: "tool", from: "1.0.0", to: "2.0.0" }] },
    { id: 3 },
  ]);
  expect(await home.fails("rollback", "0")).toContain("it reaches from 1 to 3");
  expect(await home.fails("rollback", "9")).toContain("it reaches from 1 to 3");

  expect(JSON.parse((await home.ok("history", "prune", "--json")).stdout).transactions).toEqual([2, 3]);
  expect(readdirSync(join(home.root, "db/records"))).toEqual(["3-tool.json"]);
  expect(await home.fails("rollback")).toContain("it is empty");
});

test("rollback does not overwrite a file that the user has since made", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  await home.ok("uninstall", "tool");
  home.write("clyde/inst/bin/tool", "mine");

  expect(await home.fails("rollback")).toContain("bin/tool already exists and belongs to you");
});
