import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { writeFile } from "../support/scratch.js";
import { sha256 } from "../support/tarball.js";

const json = async (home, ...args) => JSON.parse((await home.ok(...args, "--json")).stdout);

test("after download, a package and its dependencies install offline", async () => {
  const home = await homeWith(
    pkg("tool", { depends: { helper: "*" } }).release("1.0.0"),
    pkg("helper").release("2.0.0"),
  );

  await home.ok("download", "tool");
  expect(await home.installed()).toEqual({});
  await home.ok("install", "--offline", "tool");

  expect(await home.installed()).toEqual({ helper: "2.0.0", tool: "1.0.0" });
  expect(home.server.requests).toHaveLength(2);
});

test("download takes several versions and platforms, and fetches a shared asset once", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0").release("2.0.0"));
  const platforms = ["--platform", "aarch64-macos", "--platform", "x86_64-windows"];

  const assets = await json(home, "download", "tool@1", "tool", ...platforms);

  expect(assets.map(({ version, platform }) => `${version} ${platform}`)).toEqual([
    "1.0.0 aarch64-macos",
    "2.0.0 aarch64-macos",
    "1.0.0 x86_64-windows",
    "2.0.0 x86_64-windows",
  ]);
  for (const asset of assets) expect(sha256(readFileSync(asset.path))).toBe(asset.sha256);
  expect(home.server.requests).toHaveLength(2);
});

test("many downloads at once raise no warning", async () => {
  const names = [..."abcdefghijklmn"];
  const home = await homeWith(...names.map((name) => pkg(name).release("1.0.0")));
  expect((await home.ok("download", "--quiet", ...names)).stderr).toBe("");
});

test("download goes on past a package that fails", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"), pkg("gone").release("1.0.0"));
  home.server.routes.delete("/gone-1.0.0.tar.gz");

  const { exitCode, stdout, stderr } = await home.clyde("download", "unknown", "gone", "tool");

  expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/^Cached tool 1.0.0 for \S+\n$/)]);
  expect(stderr).toMatch(/no package named unknown.*cannot download gone 1.0.0: .* 404/s);
});

test("clean keeps what is installed, unless told --all", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"), pkg("other").release("1.0.0"));
  await home.ok("install", "tool");
  const [other] = await json(home, "download", "other");
  const size = readFileSync(other.path).length;
  writeFile(join(home.root, "cache", "run", "tool", "file"), "12345");
  const users = async () => (await json(home, "cache", "list")).map(({ used_by }) => used_by);

  const planned = await json(home, "cache", "clean", "--dry-run");
  expect(planned).toEqual({ dry_run: true, removed: [{ sha256: other.sha256, size }], freed: size + 5 });
  expect(await users()).toHaveLength(2);

  expect(await json(home, "cache", "clean")).toEqual({ ...planned, dry_run: false });
  expect(await users()).toEqual([[{ name: "tool", version: "1.0.0" }]]);
  expect((await home.ok("cache", "list")).stdout).toMatch(/^[0-9a-f]{64} +\d+ B +tool 1.0.0$/m);

  await home.ok("cache", "clean", "--all");
  expect(readdirSync(join(home.root, "cache"))).toEqual([]);
  expect(await home.installed()).toEqual({ tool: "1.0.0" });
});

test("without a home, the cache is empty and none is made", async () => {
  const home = await emptyHome();
  expect(await json(home, "cache", "list")).toEqual([]);
  await home.ok("cache", "clean", "--all");
  expect(existsSync(home.root)).toBe(false);
});
