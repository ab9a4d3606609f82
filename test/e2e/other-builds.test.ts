import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { programAskingFor } from "../support/elf.js";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { sha256 } from "../support/tarball.js";

/** Each asset's program prints the key that it stands under. */
function toolFor(server, keys) {
  const assets = keys.map((key) => {
    const body = Buffer.from(script(key));
    return [key, { url: server.serve(`/${key}/tool`, body), sha256: sha256(body) }];
  });
  const installs = { "1.0.0": { any: { files: { tool: "bin/" } } } };
  const releases = { "1.0.0": Object.fromEntries(assets) };
  return JSON.stringify({
    name: "tool",
    description: "A tool",
    homepage: "https://example.com",
    releases,
    installs,
  });
}

describe.skipIf(process.platform === "win32")("without an asset of its own", () => {
  test.each([
    ["x86_64-linux", ["x86_64-unknown-linux-musl"], "x86_64-linux-musl"],
    ["armv7-linux", ["armv6-linux", "aarch64-linux"], "armv6-linux"],
    ["armv7-linux", ["armv7-linux-musl", "armv6-linux"], "armv7-linux-musl"],
    ["armv7-linux-musl", ["armv6-linux-musl", "armv7-linux-gnu"], "armv6-linux-musl"],
  ])("%s takes the first of %j, by install and from a lock", async (platform, keys, taken) => {
    const home = await emptyHome();
    const env = { CLYDE_PLATFORM: platform };
    home.write("tool.yaml", toolFor(home.server, keys));
    const manifest = home.write("clyde.config.yaml", "packages: [./tool.yaml]");

    expect((await home.ok("install", "tool.yaml", { env })).stderr).toContain(`taking the ${taken} one`);
    expect(await home.run("tool")).toBe(keys[0]);

    await home.ok("uninstall", "tool");
    await home.ok("lock", "--file", manifest, { env: { CLYDE_PLATFORM: "aarch64-macos" } });
    await home.ok("sync", "--locked", "--file", manifest, { env });
    expect(await home.run("tool")).toBe(keys[0]);
  });

  test.each([
    ["x86_64-linux-musl", "x86_64-linux-gnu"],
    ["armv6-linux", "armv7-linux"],
  ])("%s does not take %s", async (platform, key) => {
    const home = await emptyHome();
    home.write("tool.yaml", toolFor(home.server, [key]));

    expect(await home.fails("install", "tool.yaml", { env: { CLYDE_PLATFORM: platform } })).toContain(
      `has no asset for ${platform}`,
    );
  });
});

test.skipIf(process.platform !== "linux")(
  "a command whose ELF loader is absent is installed, with a warning",
  async () => {
    const absent = programAskingFor("/nowhere/ld-musl-x86_64.so.1");
    const withFiles = (name, entries) => pkg(name).release("1.0.0", { entries });
    const home = await homeWith(
      withFiles("direct", { "bin/direct": absent }),
      withFiles("wrapped", { "bin/wrapped": script("hi"), "opt/wrapped/wrapped": absent }),
      withFiles("fine", { "bin/fine": readFileSync("/bin/sh"), "share/samples/other": absent }),
    );

    const { stderr } = await home.ok("install", "direct", "wrapped", "fine");

    expect(stderr.match(/^warning: .*/gm).sort()).toEqual([
      expect.stringMatching(
        /bin\/direct of direct .* \/nowhere\/ld-musl-x86_64\.so\.1\. Install the system's musl/,
      ),
      expect.stringContaining("opt/wrapped/wrapped of wrapped"),
    ]);
    expect(Object.keys(await home.installed())).toEqual(["direct", "fine", "wrapped"]);
  },
);
