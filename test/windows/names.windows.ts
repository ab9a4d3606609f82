import { lstatSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pkg } from "../support/package-builder.js";
import { windowsHome } from "./home.js";
import { toWindows } from "./machine.js";

const holding = (name, entries, version = "1.0.0") => pkg(name).release(version, { entries });

test("paths may have a drive letter, backslashes and any case", async () => {
  const home = await windowsHome();
  home.fileOf(holding("tool", { "bin/tool.cmd": "@echo 1" }));

  await home.ok("install", ".\\tool.yaml");

  const path = toWindows(join(home.bin, "tool.cmd"));
  for (const spelling of [
    path,
    path.replace(/^./, (drive) => drive.toLowerCase()).replace("tool.cmd", "TOOL.CMD"),
  ])
    expect((await home.ok("owns", spelling)).stdout).toContain("tool 1.0.0");
});

test("names that differ only by case are one name", async () => {
  const home = await windowsHome();
  await home.ok("install", home.fileOf(holding("first", { "bin/tool.cmd": "first" })));

  const between = await home.fails("install", home.fileOf(holding("second", { "BIN/Tool.cmd": "second" })));
  const within = await home.fails("install", home.fileOf(holding("twins", { "doc/a": "1", "doc/A": "2" })));

  expect(between).toContain("belongs to first 1.0.0");
  expect(within).toContain("differ only by case");
  expect(home.read("bin/tool.cmd")).toBe("first");
});

test("a new version may change the case of a file and of its folder", async () => {
  const home = await windowsHome();
  await home.ok("install", home.fileOf(holding("tool", { "doc/readme": "old" })));
  const content = async () => (await home.batch('type "%CLYDE_HOME%\\inst\\doc\\readme"')).stdout;

  await home.ok("install", home.fileOf(holding("tool", { "Doc/README": "new" }, "2.0.0")));

  expect(await content()).toBe("new");
  await home.ok("verify");
  await home.ok("rollback");
  expect(await content()).toBe("old");
  await home.ok("verify");
});

test.each(["doc/aux.txt", "doc/notes:stream", "doc/dot."])("%s is refused", async (path) => {
  const home = await windowsHome();

  const error = await home.fails("install", home.fileOf(holding("tool", { "bin/tool.cmd": "", [path]: "" })));

  expect(error).toContain(`Windows does not allow the name "${path}"`);
  expect(home.commands()).toEqual([]);
});

test("links become the files and folders that they lead to", async () => {
  const home = await windowsHome();
  const entries = {
    "lib/v1/tool.cmd": "@echo linked",
    "lib/current": { symlink: "v1" },
    "bin/tool.cmd": { symlink: "../lib/current/tool.cmd" },
    "bin/alias.cmd": { hardlink: "lib/v1/tool.cmd" },
  };

  await home.ok("install", home.fileOf(holding("tool", entries)));

  for (const path of ["bin/tool.cmd", "bin/alias.cmd", "lib/current/tool.cmd"]) {
    expect(lstatSync(join(home.root, "inst", path)).isFile()).toBe(true);
    expect(home.read(path)).toBe("@echo linked");
  }
  await home.ok("verify");
});
