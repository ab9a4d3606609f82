import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg, WRONG_SHA256 } from "../support/package-builder.js";

test("upgrade takes the newest release", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  await home.publish(pkg("tool").release("2.0.0"));

  expect((await home.ok("upgrade")).stdout).toBe("Upgraded tool 1.0.0 -> 2.0.0\n");
  expect(await home.run("tool")).toBe("2.0.0");
});

test("a failed upgrade keeps the old version", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  await home.publish(pkg("tool").release("2.0.0", { sha256: WRONG_SHA256 }));

  expect(await home.fails("upgrade")).toContain(WRONG_SHA256);
  expect(await home.installed()).toEqual({ tool: "1.0.0" });
});

test("upgrade stays within each requirement, and says what it holds back", async () => {
  const home = await homeWith(pkg("held").release("1.0.0"), pkg("free").release("1.0.0"));
  await home.ok("install", "held@1", "free");
  await home.publish(
    pkg("held").release("1.1.0").release("2.0.0"),
    pkg("free").release("2.0.0").release("3.0.0-rc1"),
  );

  expect(await home.json("outdated")).toMatchObject([
    { name: "free", installed_version: "1.0.0", wanted_version: "2.0.0", latest_version: "2.0.0" },
    { name: "held", requested_version: "^1", wanted_version: "1.1.0", latest_version: "2.0.0" },
  ]);
  expect((await home.ok("upgrade", "held")).stdout).toBe(
    "Upgraded held 1.0.0 -> 1.1.0\nheld: 2.0.0 is held back by ^1\n",
  );
  expect(await home.installed()).toEqual({ free: "1.0.0", held: "1.1.0" });
});

test("a pin holds against upgrade and a repeated install, until unpin", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  await home.ok("pin", "tool");
  await home.publish(pkg("tool").release("2.0.0"));

  await home.ok("upgrade");
  await home.ok("install", "tool");
  expect(await home.json("list")).toEqual([
    { name: "tool", installed_version: "1.0.0", requested_version: "=1.0.0" },
  ]);

  await home.ok("unpin", "tool");
  await home.ok("upgrade");
  expect(await home.run("tool")).toBe("2.0.0");
  expect((await home.ok("pin", "tool@1")).stdout).toBe("Downgraded tool 2.0.0 -> 1.0.0\n");
});

test("a package that left its store is a warning, not a failure", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  rmSync(join(home.store.folder, "packages/tool.yaml"));
  await home.publish();

  expect((await home.ok("upgrade")).stderr).toContain("warning: tool stays as it is");
  expect((await home.ok("show", "tool")).stdout).toContain("Installed version: 1.0.0");
});

test("an idle upgrade does not hide a release that comes later, or one that leaves the cooldown", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  for (const _ of [1, 2]) expect((await home.ok("upgrade")).stdout).toBe("Nothing to upgrade\n");
  await home.publish(pkg("tool").release("2.0.0", { addedAt: new Date().toISOString() }));

  expect((await home.ok("upgrade")).stdout).toContain("2.0.0 is in cooldown");
  expect((await home.ok("upgrade", "--set", "cooldown_days=0")).stdout).toContain("Upgraded tool");
});
