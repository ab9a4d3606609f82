import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pkg } from "../support/package-builder.js";
import { writeFile } from "../support/scratch.js";
import { tarOf } from "../support/tarball.js";
import { windowsHome } from "./home.js";
import { NATIVE, toWindows, WINE_ENV, windowsNode } from "./machine.js";

const SYSTEM_FOLDER = NATIVE
  ? join(process.env.SystemRoot, "System32")
  : join(WINE_ENV.WINEPREFIX, "drive_c/windows/system32");

/** A small real program, cmd.exe, with its version after its last byte. */
function server(version) {
  const program = Buffer.concat([readFileSync(join(SYSTEM_FOLDER, "cmd.exe")), Buffer.from(version)]);
  return pkg("server").release(version, { body: tarOf({ "bin/server.exe": program }) });
}

async function homeWithRunningServer() {
  const home = await windowsHome();
  await home.ok("install", home.fileOf(server("1.0.0")));
  const running = await home.keepRunning(join(home.bin, "server.exe"), "/d", "/k", "echo up");
  return { home, running, version: () => home.read("bin/server.exe").slice(-5) };
}

/** Makes clyde's process run `code` just before each rename, with `from`, `to` and the real `rename` in scope. */
function beforeEachRename(home, code) {
  const hook = `const fs = require("fs"), rename = fs.renameSync; let count = 0;
    fs.renameSync = (from, to) => { ${code}; rename(from, to); };`;
  const file = toWindows(writeFile(join(home.userHome, "hook.cjs"), hook));
  home.env.NODE_OPTIONS = `--require "${file.replaceAll("\\", "/")}"`;
}

const OPEN_UNSHARED = 0x10000000;
const documents = (version) =>
  pkg("tool").release(version, { entries: { "doc/a": version, "doc/b": version } });

function holdOpen(home, path, flags) {
  const script = `fs.openSync(process.argv[1], ${flags}); console.log("held"); setInterval(Date, 1000)`;
  return home.keepRunning(windowsNode(), "-e", script, toWindows(join(home.root, "inst", path)));
}

test("a running program is upgraded, rolled back and uninstalled", async () => {
  const { home, running, version } = await homeWithRunningServer();

  await home.ok("install", home.fileOf(server("2.0.0")));
  expect(version()).toBe("2.0.0");
  expect(home.leftovers()).toHaveLength(1);

  await home.ok("rollback");
  expect(version()).toBe("1.0.0");
  await home.ok("verify");

  await running.stop();
  await home.ok("uninstall", "server");
  expect(home.leftovers()).toEqual([]);
});

test("a running program is uninstalled, and the history holds a copy that can be deleted", async () => {
  const { home, version } = await homeWithRunningServer();

  await home.ok("uninstall", "server");
  expect(home.commands()).toEqual([]);
  await home.ok("rollback");
  await home.ok("history", "prune", "--keep", "0");

  expect(version()).toBe("1.0.0");
  expect(readdirSync(join(home.root, "history"))).toEqual([]);
});

test("a package is uninstalled while one of its files is being read", async () => {
  const home = await windowsHome();
  await home.ok("install", home.fileOf(documents("1.0.0")));
  await holdOpen(home, "doc/b", 0);

  await home.ok("uninstall", "tool");

  expect(existsSync(join(home.root, "inst/doc"))).toBe(false);
});

test.each([
  ["before the running program is set aside", 'to.includes("in-use-")'],
  ["while its name is free", 'to.endsWith("server.exe") && !fs.existsSync(to)'],
  ["before the commit point", 'to.endsWith("installed.json")'],
])("an upgrade killed %s is undone", async (_, moment) => {
  const { home, version } = await homeWithRunningServer();
  beforeEachRename(home, `if (${moment}) process.reallyExit(99)`);
  expect(await home.clyde("install", home.fileOf(server("2.0.0")))).toMatchObject({ exitCode: 99 });
  delete home.env.NODE_OPTIONS;

  expect((await home.ok("verify")).stderr).toContain("An interrupted change was undone");

  expect(version()).toBe("1.0.0");
  expect(existsSync(join(home.root, "work"))).toBe(false);
});

test("renames wait for files that are held for a moment", async () => {
  const home = await windowsHome();
  // As a virus scanner would, this holds each new file through the first two tries.
  beforeEachRename(
    home,
    `if (fs.statSync(from).isFile() && count++ % 3 < 2) {
      const held = fs.openSync(from, ${OPEN_UNSHARED});
      try { rename(from, to); process.reallyExit(99); } finally { fs.closeSync(held); }
    }`,
  );

  await home.ok("install", home.fileOf(server("1.0.0")));
  await home.ok("install", home.fileOf(server("2.0.0")));

  await home.ok("verify");
  expect(home.read("bin/server.exe").slice(-5)).toBe("2.0.0");
});

test.each([
  ["read", 0],
  ["locked", OPEN_UNSHARED],
])("a file that stays %s stops the upgrade, and the old version stays whole", async (_, flags) => {
  const home = await windowsHome();
  await home.ok("install", home.fileOf(documents("1.0.0")));
  await holdOpen(home, "doc/b", flags);

  expect(await home.fails("install", home.fileOf(documents("2.0.0")))).toMatch(/doc.b.*close the program/s);

  expect(home.read("doc/a")).toBe("1.0.0");
  expect(existsSync(join(home.root, "work"))).toBe(false);
});
