import { expect, test } from "vitest";
import { homeWith } from "../../support/home.js";
import { pkg, WRONG_SHA256 } from "../../support/package-builder.js";
import { projectWith } from "../../support/project.js";

const needing = (name, depends) => pkg(name, { depends }).release("1.0.0");
const lib = () => pkg("lib").release("1.0.0").release("2.0.0");

test("a dependency comes along, is protected while needed, and goes with its last dependent", async () => {
  const home = await homeWith(needing("a", { lib: "1" }), needing("b", { lib: "*" }), lib());
  await home.ok("install", "b", "a");
  expect(await home.installed()).toEqual({ a: "1.0.0", b: "1.0.0", lib: "1.0.0" });

  expect(await home.fails("uninstall", "lib")).toContain("needed by a, b");
  await home.ok("upgrade");
  await home.ok("uninstall", "a");
  expect(await home.installed()).toEqual({ b: "1.0.0", lib: "1.0.0" });
  await home.ok("uninstall", "b");
  expect(home.snapshot()).toEqual({});
});

test("a dependency that was also asked for stays", async () => {
  const home = await homeWith(needing("a", { lib: "*" }), lib());
  await home.ok("install", "a");
  await home.ok("install", "lib");

  await home.ok("uninstall", "a");

  expect(await home.installed()).toEqual({ lib: "2.0.0" });
});

test("a clash, a cycle and a failed dependency install nothing", async () => {
  const home = await homeWith(
    ...[needing("old", { lib: "1" }), needing("new", { lib: "2" }), lib()],
    ...[needing("egg", { hen: "*" }), needing("hen", { egg: "*" })],
    ...[needing("app", { bad: "*" }), pkg("bad").release("1.0.0", { sha256: WRONG_SHA256 })],
  );
  await home.ok("install", "old");

  expect(await home.fails("install", "new")).toContain("^2  needed by new\n  ^1  needed by old");
  expect(await home.fails("install", "lib@2")).toContain("^2  asked for by you\n  ^1  needed by old");
  expect(await home.fails("install", "egg")).toContain("egg -> hen -> egg");
  expect((await home.clyde("install", "app")).stderr).toContain("it needs bad, which failed");
  expect(await home.installed()).toEqual({ old: "1.0.0", lib: "1.0.0" });
});

test("an upgrade moves, adds and drops dependencies with their dependent", async () => {
  const home = await homeWith(
    needing("app", { lib: "1", gone: "*" }),
    lib(),
    needing("gone"),
    needing("added"),
  );
  await home.ok("install", "app");
  await home.publish(pkg("app", { depends: { lib: "2", added: "*" } }).release("2.0.0"));

  await home.ok("upgrade");

  expect(await home.installed()).toEqual({ added: "1.0.0", app: "2.0.0", lib: "2.0.0" });
});

test("a meta package brings its members, and follows its file at an upgrade", async () => {
  const meta = (depends) => pkg("kit", { depends, installs: undefined, releases: undefined });
  const home = await homeWith(meta({ a: "*" }), needing("a"), needing("b"));
  await home.ok("install", "kit");
  expect(Object.keys(await home.installed())).toEqual(["a", "kit"]);

  await home.publish(meta({ b: "*" }));
  await home.ok("upgrade");
  expect(Object.keys(await home.installed())).toEqual(["b", "kit"]);
  await home.ok("uninstall", "kit");
  expect(await home.installed()).toEqual({});
});

test("why shows each chain, and a message is shown once", async () => {
  const home = await projectWith(
    pkg("kit", { depends: { app: "*" } }),
    needing("app", { lib: "1" }),
    pkg("lib", { message: "Read me" }).release("1.0.0"),
  );
  const manifest = home.declare("packages: [kit]");
  expect((await home.ok("sync")).stderr).toContain("lib: Read me");
  expect((await home.ok("install", "lib")).stderr).not.toContain("Read me");

  expect((await home.ok("why", "lib")).stdout).toBe(
    `installed by hand: lib 1.0.0\nlisted in ${manifest}: kit 0.0.0 -> app 1.0.0 -> lib 1.0.0 (^1)\n`,
  );
  expect(await home.json("why", "kit")).toEqual([
    { manual: false, manifests: [manifest], chain: [{ name: "kit", version: "0.0.0", requirement: "*" }] },
  ]);
  expect(await home.fails("why", "nope")).toContain("not installed");
});
