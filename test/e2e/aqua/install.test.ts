import { createHash } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { toolAssets } from "../../support/forge-home.js";
import { emptyHome } from "../../support/home.js";
import { script } from "../../support/package-builder.js";
import { homeWithRegistry, toolEntry } from "../../support/registry-home.js";
import { sha256, tarballOf } from "../../support/tarball.js";

const LINUX = "tool_1.0.0_linux_amd64.tar.gz";
const digest = (algorithm, data) => createHash(algorithm).update(data).digest("hex");
const sums = (algorithm, assets) =>
  Object.entries(assets)
    .map(([name, body]) => `${digest(algorithm, body).toUpperCase()} *dist/${name}\r\n`)
    .join("");
const summed = (algorithm) =>
  toolEntry("acme/tool", { checksum: { type: "github_release", asset: "digests", algorithm } });

test("one request finds the newest release that is listed, stable and past the cooldown", async () => {
  const home = await homeWithRegistry(
    [toolEntry("acme/tool", { version_filter: 'not (Version startsWith "sdk")' })],
    {
      pageSize: 4,
    },
  );
  for (const version of ["0.1.0", "0.2.0", "1.0.0"])
    home.forge.release("acme/tool", `v${version}`, toolAssets(version));
  home.forge
    .release("acme/tool", "sdk-7.0.0", {})
    .release("acme/tool", "v2.0.0", toolAssets("2.0.0"), { prerelease: true })
    .release("acme/tool", "v1.1.0", toolAssets("1.1.0"), { publishedAt: new Date().toISOString() });

  const { stderr } = await home.ok("install", "tool");

  expect(stderr).toContain("tool 1.1.0 is in cooldown");
  expect([await home.run("tool"), home.apiRequests()]).toEqual(["1.0.0 linux_amd64", 1]);
  await home.ok("install", "tool@=0.1.0");
  expect(await home.run("tool")).toBe("0.1.0 linux_amd64");
});

test("=TAG takes that very tag, also without a list of versions, and resolve downloads no asset", async () => {
  const home = await homeWithRegistry([
    toolEntry("acme/tool"),
    { name: "acme/bare", type: "http", url: "https://example.com/{{.Version}}/bare", format: "raw" },
  ]);
  for (const tag of ["v3.7a", "v3.7b", "2026-02-08", "4.2.1-stable"])
    home.forge.release("acme/tool", tag, toolAssets(tag.replace("v", "")));
  home.server.serve("/example.com/1.2/bare", script("bare"));

  const resolved = await home.json("resolve", "tool@=v3.7a", "tool@=2026-02-08", "bare@=1.2");

  expect(resolved.map(({ url }) => url)).toEqual([
    "https://github.com/acme/tool/releases/download/v3.7a/tool_3.7a_linux_amd64.tar.gz",
    "https://github.com/acme/tool/releases/download/2026-02-08/tool_2026-02-08_linux_amd64.tar.gz",
    "https://example.com/1.2/bare",
  ]);
  expect((await home.json("resolve", "tool@=4.2.1-stable"))[0].url).toContain("/4.2.1-stable/");
  expect(home.forge.downloads).toEqual([]);
  expect(await home.fails("install", "bare")).toContain("has no list of versions");
  expect(await home.fails("install", "tool@=v9z")).toContain("has no release with the tag v9z");
  await home.ok("install", "tool@=v3.7a", "bare@=1.2", "--trust-first-use");
  await home.ok("install", "tool@=v3.7b");
  expect([await home.run("tool"), await home.run("bare")]).toEqual(["3.7b linux_amd64", "bare"]);
});

test.each(["sha256", "sha512"])(
  "a %s file verifies the download, and its sha256 is recorded",
  async (algorithm) => {
    const home = await homeWithRegistry([summed(algorithm)]);
    const assets = toolAssets("1.0.0");
    const publish = (listed) =>
      home.forge.release(
        "acme/tool",
        "v1.0.0",
        { ...assets, digests: sums(algorithm, listed) },
        { digests: false },
      );

    publish({ [LINUX]: "something else" });
    expect(await home.fails("install", "tool", "--trust-first-use")).toContain(algorithm);
    publish(assets);
    await home.ok("install", "tool");

    expect((await home.ok("sbom")).stdout).toContain(sha256(assets[LINUX]));
  },
);

test("md5 counts as no checksum", async () => {
  const home = await homeWithRegistry([summed("md5")]);
  const assets = toolAssets("1.0.0");
  home.forge.release("acme/tool", "v1.0.0", { ...assets, digests: sums("md5", assets) }, { digests: false });

  expect(await home.fails("install", "tool")).toContain("--trust-first-use");
  expect(home.forge.downloads).toEqual([]);
});

test("an imported aqua.yaml locks every platform, and the lock needs no store and no API", async () => {
  const home = await homeWithRegistry([{ ...summed("sha256"), name: "acme/tool/tool" }]);
  const assets = toolAssets("1.0.0");
  home.forge.release(
    "acme/tool",
    "v1.0.0",
    { ...assets, digests: sums("sha256", assets) },
    { digests: false },
  );
  home.forge.release("acme/tool", "v1.1.0", toolAssets("1.1.0"));
  home.write("app/aqua.yaml", "packages:\n  - name: acme/tool/tool@v1.0.0\n");
  const cwd = join(home.userHome, "app");

  await home.ok("init", { cwd });
  await home.ok("lock", { cwd });
  const requests = home.apiRequests();
  const other = await emptyHome({ server: home.server });
  const env = { CLYDE_MIRRORS: home.env.CLYDE_MIRRORS, CLYDE_PLATFORM: "x86_64-linux" };

  const { tool } = parse(readFileSync(join(cwd, "clyde.lock"), "utf8")).packages;
  expect(tool.source).toEqual({ store: "aqua", package: "acme/tool/tool" });
  expect(JSON.stringify(tool).match(/"url"/g)).toHaveLength(3);
  expect((await other.ok("exec", "tool", { cwd, env })).stdout.trim()).toBe("1.0.0 linux_amd64");
  expect(home.apiRequests()).toBe(requests);
});

test("commands get the registry's names, with the asset's man pages and completions, and repair is offline", async () => {
  const files = ["short", "long"].map((name) => ({ name, src: "{{.AssetWithoutExt}}/tool-{{.OS}}" }));
  const home = await homeWithRegistry([toolEntry("acme/tool", { files })]);
  const inFolder = {
    "tool-linux": script("ran"),
    "doc/short.1": ".TH SHORT 1",
    "complete/_short": "#compdef short",
  };
  const entries = Object.entries(inFolder).map(([path, body]) => [`./tool_1.0.0_linux_amd64/${path}`, body]);
  home.forge.release("acme/tool", "v1.0.0", { [LINUX]: tarballOf(entries) });

  await home.ok("install", "long");
  rmSync(join(home.prefix, "bin/long"));
  await home.ok("repair", { env: { CLYDE_OFFLINE: "1" } });

  expect(Object.keys(home.snapshot())).toEqual(
    expect.arrayContaining(["share/man/man1/short.1", "share/zsh-completions/_short"]),
  );
  expect(Object.keys(home.snapshot())).not.toContain("opt/tool");
  expect([await home.run("short"), await home.run("long")]).toEqual(["ran", "ran"]);
  await home.ok("uninstall", "long");
  expect(await home.installed()).toEqual({});
});

test("a tool keeps its tree, and a program that is several commands runs under each name", async () => {
  const files = ["tool", "toolx"].map((name) => ({ name, src: "sdk/bin/tool", link: name }));
  const home = await homeWithRegistry([toolEntry("acme/tool", { files })]);
  const tool = '#!/bin/sh\necho "$(basename "$0") $(cat "$(dirname "$0")/../lib/data")"\n';
  const asset = tarballOf({ "sdk/bin/tool": tool, "sdk/lib/data": "found", "sdk/src/case.1": ". test data" });
  home.forge.release("acme/tool", "v1.0.0", { [LINUX]: asset });

  await home.ok("install", "tool");

  expect([await home.run("tool"), await home.run("toolx")]).toEqual(["tool found", "toolx found"]);
  expect(Object.keys(home.snapshot())).not.toContain("share/man/man1/case.1");
});
