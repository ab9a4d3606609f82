import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { pkg } from "../../support/package-builder.js";
import { projectWith } from "../../support/project.js";

async function syncedProject() {
  const home = await projectWith(
    pkg("lib").release("1.0.0").release("2.0.0"),
    pkg("old", { depends: { lib: "1" } }).release("1.0.0"),
    pkg("new", { depends: { lib: "2" } }).release("1.0.0"),
    pkg("egg", { depends: { hen: "*" } }).release("1.0.0"),
    pkg("hen", { depends: { egg: "*" } }).release("1.0.0"),
    pkg("needy", { depends: { ghost: "*" } }).release("1.0.0"),
    pkg("clyde").release("1.0.0"),
  );
  home.declare("packages: [lib]");
  await home.ok("sync");
  return home;
}

test("a bad manifest gets one clear error, and changes neither the prefix nor the lock", async () => {
  const home = await syncedProject();
  const lock = home.read("clyde.lock");
  const cases = {
    "pakages: [lib]": /clyde.config.yaml:3:1: pakages: unknown key\nhint: did you mean `packages`/,
    "packages: [lbi]": /clyde.config.yaml:3: there is no package named lbi\nhint: did you mean `lib`/,
    "packages: [lib@3]": /no release of lib matches \^3/,
    "packages: [work/lib]": /no store named work/,
    "packages: [needy]": /needy depends on ghost: there is no package named ghost/,
    "packages: [egg]": /cycle: egg -> hen -> egg/,
    "packages: [old, new]": /\^2 {2}needed by new\n {2}\^1 {2}needed by old/,
    "packages: [lib@2, old]": /\^2 {2}listed in .*clyde.config.yaml:3\n {2}\^1 {2}needed by old/,
    "packages: [lib@1]\ngroups: {next: [lib@2]}": /\^1 {2}listed in .*yaml:3\n {2}\^2 {2}listed in .*yaml:4/,
    "packages: [main/lib, starter/lib]": /from main +listed in .*\n.* from starter +listed in/,
    "packages: [clyde]": /the Rust program/,
    "hooks: {before_install: touch ran}": /hooks: is a setting/,
    "format: 2": /format 2, newer than/,
  };
  for (const [text, message] of Object.entries(cases)) {
    home.declare(text);
    expect(await home.fails("sync"), text).toMatch(message);
  }
  expect(home.read("clyde.lock")).toBe(lock);
});

test("a bad lock is left as it is, with a hint on how to regenerate it", async () => {
  const home = await syncedProject();
  const lock = home.read("clyde.lock");
  const cases = [
    [
      lock.replace('  "packages"', '<<<<<<< HEAD\n=======\n>>>>>>> theirs\n  "packages"'),
      /clyde.lock:3: .*merge-conflict.*\nhint: .*`clyde lock`/,
    ],
    [lock.slice(0, 100), /not JSON.*\nhint: .*`clyde lock`/],
    [lock.replace(/[0-9a-f]{64}/, "../../x"), /sha256 is not valid/],
    [lock.replace('"lib"', '"../lib"'), /damaged/],
    [lock.replace('"format": 1', '"format": 3'), /newer than/],
  ];
  for (const [text, message] of cases) {
    home.write("clyde.lock", text);
    expect(await home.fails("sync")).toMatch(message);
    expect(home.read("clyde.lock")).toBe(text);
  }
  expect(await home.fails("lock")).toContain("newer than");
});

test("a lock that git has given Windows line endings is up to date", async () => {
  const home = await syncedProject();
  home.write("clyde.lock", `\ufeff${home.read("clyde.lock").replaceAll("\n", "\r\n")}`);

  expect((await home.ok("sync", "--locked")).stdout).toBe("Already in sync\n");
});

test("a manifest that clashes with what was installed by hand names both sides", async () => {
  const home = await syncedProject();
  home.declare("packages: []");
  await home.ok("sync");
  await home.ok("install", "old");
  home.declare("packages: [new]");

  expect(await home.fails("sync")).toMatch(/=2.0.0 {2}listed in .*clyde.lock\n {2}\^1 +needed by old/);
  await home.ok("sync", "--prune");
  expect(await home.installed()).toEqual({ lib: "2.0.0", new: "1.0.0" });
});

test("with no manifest, or an unreadable one, no home is made", async () => {
  const home = await projectWith();
  home.configure({ retries: 1 });

  expect(await home.fails("sync")).toContain("there is no manifest");
  expect(await home.fails("sync", "--file", "nope.yaml")).toContain("nope.yaml");
  home.write("clyde.config.yaml", "packages:\n  fd: *\n");
  expect(await home.fails("sync")).toMatch(/clyde.config.yaml:2:\d+.*\nhint: .*"\*"/);
  expect(existsSync(home.root)).toBe(false);
});
