import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HOOK_NAMES } from "../../src/context/settings.js";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";

test("hooks run around install, update and remove, with the facts in variables", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0").release("2.0.0"));
  const log =
    'echo "$CLYDE_HOOK $CLYDE_PACKAGE $CLYDE_VERSION $("$CLYDE_PREFIX/bin/tool" 2>/dev/null)" >> "$HOME/log"; echo chatter';
  home.configure({ hooks: Object.fromEntries(HOOK_NAMES.map((name) => [name, log])) });

  await home.json("install", "tool@1");
  await home.ok("install", "tool@2");
  await home.ok("uninstall", "tool", "--dry-run");
  await home.ok("uninstall", "tool");

  expect(readFileSync(join(home.userHome, "log"), "utf8").trim().split(/ ?\n/)).toEqual([
    "before_install tool 1.0.0",
    "after_install tool 1.0.0 1.0.0",
    "before_update tool 2.0.0 1.0.0",
    "after_update tool 2.0.0 2.0.0",
    "before_remove tool 2.0.0 2.0.0",
    "after_remove tool 2.0.0",
  ]);
});

test('a failing "before" hook stops the change', async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  home.configure({ hooks: { before_install: "exit 3" } });

  expect(await home.fails("install", "tool")).toContain("ended with exit code 3");
});

test('an "after" hook may change the home, and a "before" hook that tries does not hang', async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  home.configure({ hooks: { after_install: "clyde pin tool", before_remove: "clyde unpin tool" } });

  await home.ok("install", "tool");
  expect(await home.json("list")).toMatchObject([{ requested_version: "=1.0.0" }]);
  expect(await home.clyde("uninstall", "tool")).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("cannot change the home"),
  });
});

test("post_install is shown and skipped, unless the user allows that package", async () => {
  const home = await homeWith(pkg("tool", { post_install: ['tool > "$HOME/ran"'] }).release("1.0.0"));
  home.configure({ allow_post_install: ["another"] });

  expect((await home.ok("install", "tool")).stderr).toContain('tool > "$HOME/ran"');
  expect(existsSync(join(home.userHome, "ran"))).toBe(false);

  home.configure({ allow_post_install: ["tool"] });
  await home.ok("install", "--reinstall", "tool");
  expect(readFileSync(join(home.userHome, "ran"), "utf8")).toBe("1.0.0\n");
});
