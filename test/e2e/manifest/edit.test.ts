import { existsSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { emptyHome } from "../../support/home.js";
import { pkg, WRONG_SHA256 } from "../../support/package-builder.js";
import { projectWith } from "../../support/project.js";

const tool = (name) => pkg(name).release("1.0.0");

test("add and drop edit the manifest, keep its comments, and sync", async () => {
  const home = await projectWith(tool("a"), tool("b").release("2.0.0"));
  home.declare("# mine\npackages:\n    a: 1.0    # daily");
  const original = home.read("clyde.config.yaml");

  await home.ok("add", "b@~1.0");
  expect(home.read("clyde.config.yaml")).toBe(`${original}    b: ~1.0\n`);
  expect([await home.installed(), home.locked()]).toEqual(Array(2).fill({ a: "1.0.0", b: "1.0.0" }));
  expect((await home.ok("add", "b")).stdout).toBe("Already in sync\n");

  await home.ok("drop", "b");
  expect(home.read("clyde.config.yaml")).toBe(original);
  expect([await home.installed(), home.locked()]).toEqual(Array(2).fill({ a: "1.0.0" }));
});

test("an edit that fails, or is a dry run, changes no file", async () => {
  const home = await projectWith(
    tool("tool"),
    tool("b"),
    pkg("bad").release("1.0.0", { sha256: WRONG_SHA256 }),
  );
  home.declare("packages: [tool]");
  await home.ok("sync");
  const files = () => [home.read("clyde.config.yaml"), home.read("clyde.lock")];
  const before = files();

  expect(await home.fails("add", "b", "nope")).toContain("no package named nope");
  expect(await home.fails("add", "bad")).toContain("sha256");
  expect(await home.fails("drop", "tol")).toContain("did you mean `tool`");
  expect((await home.ok("add", "b", "--dry-run")).stdout).toContain("Would install b");
  expect((await home.ok("drop", "tool", "--dry-run")).stdout).toContain("Would remove tool");

  expect(files()).toEqual(before);
});

test("a symlinked manifest stays a link, with its mode, encoding and line endings, and the lock goes beside the real file", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  const text = `\ufeffstores: {main: '${home.store.folder}'}\r\npackages:\r\n  - a # é\r\n`;
  const real = home.write("dotfiles/tools.yaml", Buffer.from(text, "utf16le"), 0o600);
  symlinkSync(real, home.path("clyde.config.yaml"));

  await home.ok("add", "b");

  expect(lstatSync(home.path("clyde.config.yaml")).isSymbolicLink()).toBe(true);
  expect(readFileSync(real, "utf16le")).toBe(`${text}  - b\r\n`);
  expect(statSync(real).mode & 0o777).toBe(0o600);
  expect(existsSync(home.path("dotfiles/clyde.lock"))).toBe(true);
});

test("with no manifest, add uses the user's config", async () => {
  const home = await projectWith(tool("a"));
  await home.ok("setup", "--url", home.store.folder);

  const { manifest } = await home.json("add", "a");

  expect(manifest).toBe((await home.json("config")).config.value);
  expect(readFileSync(manifest, "utf8")).toBe('packages:\n  a: "*"\n');
  await home.ok("sync", "--check");
});

test("add and drop leave an installed group installed", async () => {
  const home = await projectWith(tool("a"), tool("helm"), tool("other"));
  home.declare("groups:\n  unused: [other]");

  await home.ok("add", "helm", "--group", "k8s");
  await home.ok("add", "a");
  expect(Object.keys(await home.installed())).toEqual(["a", "helm"]);
  await home.ok("drop", "helm");
  expect(Object.keys(await home.installed())).toEqual(["a"]);
});

test("adds that run at once lose nothing", async () => {
  const names = ["a", "b", "c"];
  const home = await projectWith(...names.map(tool));
  home.declare("packages:");

  await Promise.all(names.map((name) => home.ok("add", name)));

  expect(Object.keys(await home.installed())).toEqual(names);
  await home.ok("sync", "--check", "--locked");
});

test("export gives a manifest that rebuilds the prefix", async () => {
  const first = await projectWith(
    pkg("app", { depends: { lib: "*" } })
      .release("1.0.0")
      .release("2.0.0"),
    tool("lib"),
    tool("twin"),
  );
  await first.ok("setup", "--url", first.store.folder);
  first.write("work/twin.yaml", pkg("twin").release("0.5.0").toYaml(first.server));
  await first.ok("store", "add", "work", first.path("work"));
  await first.ok("install", "app@1", "work/twin");
  const second = await emptyHome({ server: first.server });

  second.write("clyde.config.yaml", (await first.ok("export")).stdout);
  await second.ok("sync");

  expect(second.snapshot()).toEqual(first.snapshot());
  expect((await first.json("export")).packages).toEqual({ app: "^1", "work/twin": "*" });
  expect((await first.json("export", "--exact")).packages).toEqual({
    app: "=1.0.0",
    lib: "=1.0.0",
    "work/twin": "=0.5.0",
  });
});
