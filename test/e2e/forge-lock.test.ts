import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { emptyHome } from "../support/home.js";
import { sha256 } from "../support/tarball.js";

const MANIFEST = "packages: [github:acme/tool]\n";
const lockOf = (home) => readFileSync(join(home.userHome, "clyde.lock"), "utf8");

async function macWith(first, files) {
  const mac = await emptyHome({ server: first.server });
  Object.assign(mac.env, first.forge.env, { CLYDE_PLATFORM: "aarch64-macos" });
  for (const [name, text] of Object.entries(files)) mac.write(name, text);
  return mac;
}

test("a lock made on Linux from checksum files serves a Mac, which would make the same", async () => {
  const linux = await homeWithForge();
  const assets = toolAssets("1.0.0");
  const checksums = Object.entries(assets).map(([name, body]) => [`${name}.sha256`, sha256(body)]);
  linux.forge.release(
    "acme/tool",
    "v1.0.0",
    { ...assets, ...Object.fromEntries(checksums) },
    { digests: false },
  );
  linux.write("clyde.config.yaml", MANIFEST);
  await linux.ok("lock");
  const mac = await macWith(linux, { "clyde.config.yaml": MANIFEST });
  await mac.ok("lock");
  expect(lockOf(mac)).toBe(lockOf(linux));
  linux.forge.refusal = { status: 403 };

  await mac.ok("sync", "--locked");

  expect(await mac.run("tool")).toBe("1.0.0 darwin_arm64");
});

test("a lock records the hashes taken on trust, so that no other machine needs the flag", async () => {
  const linux = await homeWithForge();
  linux.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"), { digests: false });
  linux.write("clyde.config.yaml", MANIFEST);
  expect(await linux.fails("sync")).toContain("--trust-first-use");
  await linux.ok("sync", "--trust-first-use", "--dry-run");
  expect(linux.forge.downloads).toEqual([]);
  await linux.ok("sync", "--trust-first-use");
  const mac = await macWith(linux, { "clyde.config.yaml": MANIFEST, "clyde.lock": lockOf(linux) });

  await mac.ok("lock", "--upgrade");
  await mac.ok("sync", "--locked");

  expect([await mac.run("tool"), lockOf(mac)]).toEqual(["1.0.0 darwin_arm64", lockOf(linux)]);
});

test("an ordinary forge's lock has only what the first release reads", async () => {
  const home = await homeWithForge();
  home.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"));
  home.write("clyde.config.yaml", MANIFEST);

  await home.ok("lock");

  const { format, packages } = JSON.parse(lockOf(home));
  expect([format, packages.tool.source]).toEqual([1, { forge: "github:acme/tool" }]);
  expect(packages.tool.releases[0].installs).toEqual({ "any-any": { infer: 1, infer_revision: 2 } });
});

test("a bundle installs with no forge", async () => {
  const linux = await homeWithForge();
  linux.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"), { digests: false });
  linux.write("clyde.config.yaml", MANIFEST);
  await linux.ok("bundle", "--output", "tools.tar", "--platform", "aarch64-macos", "--trust-first-use");
  const mac = await macWith(linux, {});
  linux.server.requests.length = 0;

  await mac.ok("sync", "--from", join(linux.userHome, "tools.tar"));

  expect([await mac.run("tool"), linux.server.requests]).toEqual(["1.0.0 darwin_arm64", []]);
});

test("a manifest's choice of asset holds for `lock --upgrade`", async () => {
  const home = await homeWithForge();
  const release = (version) =>
    home.forge.release("acme/tool", version, {
      ...toolAssets(version),
      ...toolAssets(version, { name: "tool-server" }),
    });
  release("1.0.0");
  home.write("clyde.config.yaml", "packages:\n  github:acme/tool: {asset: server}\n");
  await home.ok("sync");
  release("2.0.0");

  await home.ok("lock", "--upgrade");
  await home.ok("sync");

  expect(await home.run("tool-server")).toBe("2.0.0 linux_amd64");
});

test("a tool for Macs only can be locked on Linux", async () => {
  const linux = await homeWithForge();
  linux.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0", { platforms: ["darwin_arm64"] }));
  linux.write("clyde.config.yaml", "packages:\n  github:acme/tool: {platforms: macos}\n");

  await linux.ok("sync");

  expect([await linux.installed(), lockOf(linux)]).toEqual([{}, expect.stringContaining("darwin_arm64")]);
});

test("where the newest release is only for Macs, every machine makes the lock that serves both", async () => {
  const linux = await homeWithForge();
  linux.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"));
  linux.forge.release("acme/tool", "v2.0.0", toolAssets("2.0.0", { platforms: ["darwin_arm64"] }));
  linux.write("clyde.config.yaml", MANIFEST);
  const mac = await macWith(linux, { "clyde.config.yaml": MANIFEST });

  for (const machine of [mac, linux]) await machine.ok("lock");

  expect(lockOf(mac)).toBe(lockOf(linux));
  for (const machine of [mac, linux]) await machine.ok("sync", "--locked");
  expect([await linux.run("tool"), await mac.run("tool")]).toEqual([
    "1.0.0 linux_amd64",
    "2.0.0 darwin_arm64",
  ]);
});
