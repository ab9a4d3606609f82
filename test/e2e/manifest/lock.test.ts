import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { startForge } from "../../support/forge.js";
import { pkg, script } from "../../support/package-builder.js";
import { anotherMachine, projectWith, WITHOUT_GIT } from "../../support/project.js";
import { sha256, tarballOf } from "../../support/tarball.js";

const tool = (name) => pkg(name).release("1.0.0");
const on = (platform) => ({ env: { CLYDE_PLATFORM: platform } });

test("the lock is sorted, versioned JSON, and locking installs nothing", async () => {
  const body = tarballOf({ "top/b": script("b") });
  const b = pkg("b", { license: "MIT" })
    .release("1.0.0", { body })
    .rule({ strip: 1, files: { b: "bin/" } });
  const home = await projectWith(b);
  home.declare("packages: [b]");

  await home.ok("lock");

  const assets = { "any-any": { sha256: sha256(body), url: `${home.server.url}/b-1.0.0.tar.gz` } };
  const releases = [
    { assets, installs: { "any-any": { files: { b: "bin/" }, strip: 1 } }, version: "1.0.0" },
  ];
  const expected = { format: 1, packages: { b: { license: "MIT", releases, source: { store: "main" } } } };
  expect(home.read("clyde.lock")).toBe(`${JSON.stringify(expected, null, 2)}\n`);
  expect([home.snapshot(), home.server.requests]).toEqual([{}, []]);
});

test("a lock is the same from any machine, and serves each with its own newest release", async () => {
  const linux = await projectWith(
    pkg("a")
      .release("1.0.0", { platforms: ["x86_64-linux", "x86_64-macos"] })
      .release("2.0.0", { platforms: ["x86_64-linux"] }),
    tool("b"),
  );
  linux.declare("packages: [a, b]");
  await linux.ok("sync", on("x86_64-linux"));
  const mac = await anotherMachine(linux);

  const { stderr } = await mac.ok("sync", "--locked", on("aarch64-macos"));
  expect([await linux.run("a"), await mac.run("a")]).toEqual(["2.0.0", "1.0.0"]);
  expect(stderr).toMatch(/taking 1.0.0.*emulation/s);

  rmSync(mac.path("clyde.lock"));
  mac.declare("packages: [b, a]");
  await mac.ok("lock", on("aarch64-macos"));
  expect(mac.read("clyde.lock")).toBe(linux.read("clyde.lock"));
});

test("sync keeps locked versions, and lock --upgrade moves them", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  home.declare("packages: [a, b]");
  await home.ok("sync");
  home.store.publish(pkg("a").release("1.1.0"), pkg("b").release("1.1.0"));

  expect((await home.ok("lock", "--upgrade", "a")).stdout).toContain("Locked a 1.0.0 -> 1.1.0");
  home.declare("packages: [a, b@1]");
  await home.ok("sync");
  expect(await home.installed()).toEqual({ a: "1.1.0", b: "1.0.0" });

  await home.ok("upgrade");
  expect((await home.ok("sync")).stdout).toBe("Downgraded b 1.1.0 -> 1.0.0\n");
  await home.ok("lock", "--upgrade");
  expect(home.locked()).toEqual({ a: "1.1.0", b: "1.1.0" });
  expect(await home.fails("lock", "--upgrade", "c")).toContain("neither lists c");
});

test("the cooldown holds back a new release, but never a locked one", async () => {
  const first = await projectWith(tool("a").release("2.0.0", { addedAt: new Date().toISOString() }));
  first.declare("packages: [a]");
  expect((await first.ok("lock")).stderr).toMatch(/a 2.0.0 is in cooldown until .*; locking 1.0.0/);
  await first.ok("lock", "--upgrade", "--set", "cooldown_days=0");
  const second = await anotherMachine(first);

  await second.ok("lock", "--upgrade");
  await second.ok("sync");

  expect(await second.run("a")).toBe("2.0.0");
});

test.each([
  ["a new package", "[a, b, c]", "lacks c"],
  ["another requirement", "[a@2, b]", "its a 1.0.0"],
  ["another store", "[starter/a, b]", "its starter/a 1.0.0"],
  ["a dropped package", "[a]", "more of b"],
])("--locked names the package after %s, and writes nothing", async (_, packages, message) => {
  const home = await projectWith(tool("a").release("2.0.0"), tool("b"), tool("c"));
  home.declare("packages: [a@1, b]");
  await home.ok("sync");
  const lock = home.read("clyde.lock");
  home.declare(`packages: ${packages}`);

  expect(await home.fails("sync", "--locked")).toContain(message);
  expect(home.read("clyde.lock")).toBe(lock);
});

test("--locked needs a lock", async () => {
  const home = await projectWith(tool("a"));
  home.declare("packages: [a]");

  expect(await home.fails("sync", "--locked")).toMatch(/no .*clyde.lock to lock a/);
  expect(existsSync(home.path("clyde.lock"))).toBe(false);
});

test("a complete lock is enough when the store is gone, extra files and dependencies included", async () => {
  const first = await projectWith(
    pkg("app", { depends: { lib: "1" } })
      .release("1.0.0")
      .rule({ files: { "bin/app": "" }, extra_files: { launcher: "bin/", data: "share/app" } })
      .extraFile("launcher", script("launched"), 0o755)
      .extraFile("data/constructor", "text"),
    tool("lib"),
  );
  first.declare("packages: [app]");
  await first.ok("sync");
  const [second, third] = [await anotherMachine(first), await anotherMachine(first)];
  rmSync(first.store.folder, { recursive: true });

  await second.ok("sync", "--locked", WITHOUT_GIT);
  expect((await third.ok("sync")).stderr).toContain("the lock is enough");

  expect(await second.run("launcher")).toBe("launched");
  expect([second.snapshot(), third.snapshot()]).toEqual([first.snapshot(), first.snapshot()]);
});

test("a package installed by hand is not installed again when a manifest lists it", async () => {
  const rule = { files: { "bin/a": "" }, extra_files: { z: "share/", b: "share/" } };
  const home = await projectWith(tool("a").rule(rule).extraFile("z", "1").extraFile("b", "2"));
  await home.ok("setup", "--url", home.store.folder);
  await home.ok("install", "a");
  home.declare("packages: [a]");

  expect((await home.json("sync")).changes).toMatchObject([{ action: "mark" }]);
});

test("a changed sha256 of a locked release is refused, on any platform, until it is accepted", async () => {
  const home = await projectWith(tool("a"), pkg("mac").release("1.0.0", { platforms: ["aarch64-macos"] }));
  home.declare("packages:\n  a:\n  mac: {platforms: [macos]}");
  home.env.CLYDE_PLATFORM = "x86_64-linux";
  await home.ok("sync");
  const lock = home.read("clyde.lock");
  const entries = { "bin/a": script("other") };
  home.store.publish(
    pkg("a").release("1.0.0", { entries }),
    pkg("mac").release("1.0.0", { entries, platforms: ["aarch64-macos"] }),
  );

  expect(await home.fails("lock", "--upgrade", "mac")).toContain("SHA256 OF mac 1.0.0 HAS CHANGED");
  expect(home.read("clyde.lock")).toBe(lock);
  await home.ok("sync", "--check");
  rmSync(home.path("clyde.lock"));
  expect(await home.fails("sync")).toContain("SHA256 OF a 1.0.0 HAS CHANGED");

  home.write("clyde.lock", lock);
  await home.ok("lock", "--upgrade", "--accept-changed-checksum");
  await home.ok("sync");
  expect(await home.run("a")).toBe("other");
});

test("a login in an asset's URL is used, and stays out of the lock", async () => {
  const home = await projectWith();
  const body = tarballOf({ "bin/a": script("a") });
  const url = home.server.serve("/a.tgz", body).replace("//", "//me:secret@");
  home.store.publish(pkg("a").release("1.0.0", { body, url }));
  home.declare("packages: [a]");

  await home.ok("sync");

  expect(home.server.requests[0].headers.authorization).toBeDefined();
  expect(home.read("clyde.lock")).not.toContain("secret");
  expect((await home.ok("lock", "--upgrade")).stdout).toContain("up to date");
});

test("a package file is locked by its path from the manifest", async () => {
  const first = await projectWith();
  first.write("tools/own.yaml", tool("mine").toYaml(first.server));
  await first.ok("add", "./own.yaml", "--file", "../clyde.config.yaml", { cwd: first.path("tools") });
  const second = await anotherMachine(first);

  await second.ok("sync", "--locked");

  expect(first.read("clyde.config.yaml")).toBe('packages:\n  ./tools/own.yaml: "*"\n');
  expect(await second.run("mine")).toBe("1.0.0");
  await second.ok("drop", "mine");
  expect(second.snapshot()).toEqual({});
});

test("a forge's package is locked with its inferred mapping, and bundled like any other", async () => {
  const first = await projectWith();
  const forge = await startForge("github", { server: first.server });
  const assets = (version) =>
    Object.fromEntries(
      ["x86_64-linux", "aarch64-macos"].flatMap((platform) =>
        ["lite", "full"].map((kind) => [
          `fx-${kind}-${platform}.tar.gz`,
          tarballOf({ "top/fx": { content: script(`${kind} ${version} ${platform}`), mode: 0o755 } }),
        ]),
      ),
    );
  forge.release("acme/fx", "v1.0.0", assets("1.0.0"));
  Object.assign(first.env, forge.env, { CLYDE_PLATFORM: "x86_64-linux" });
  await first.ok("add", "github:acme/fx@1", "--asset", "*lite*", "--file", "clyde.config.yaml");
  forge.release("acme/fx", "v1.1.0", assets("1.1.0"));
  const mac = await anotherMachine(first);
  Object.assign(mac.env, forge.env, { CLYDE_PLATFORM: "aarch64-macos" });

  await first.ok("bundle", "--output", mac.path("fx.tar"), "--platform", "aarch64-macos");
  await mac.ok("sync", "--from", "fx.tar");
  expect(await mac.run("fx")).toBe("lite 1.0.0 aarch64-macos");

  await first.ok("lock", "--upgrade", "github:acme/fx");
  await first.ok("sync", "--locked");
  expect(await first.run("fx")).toBe("lite 1.1.0 x86_64-linux");
});
