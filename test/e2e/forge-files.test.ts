import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { script, WRONG_SHA256 } from "../support/package-builder.js";
import { sha256, tarballOf } from "../support/tarball.js";

const TOOL = "github:acme/tool";
const commandsOf = (home) =>
  Object.keys(home.snapshot())
    .flatMap((path) => /^bin\/(.*)/.exec(path)?.[1] ?? [])
    .sort();

describe("--as", () => {
  test("lets two repositories of one name be installed, upgraded and exported", async () => {
    const home = await homeWithForge();
    const release = (owner, version) =>
      home.forge.release(`${owner}/cli`, version, {
        "cli-linux-amd64.tar.gz": tarballOf({
          cli: script(`${owner} ${version}`),
          "cli.1": ".TH CLI 1",
          "README.md": "",
        }),
      });
    for (const owner of ["one", "two"]) release(owner, "1.0.0");
    await home.ok("install", "github:one/cli");
    expect(await home.fails("install", "github:two/cli")).toContain("--as");

    await home.ok("install", "github:two/cli", "--as", "two");
    release("two", "2.0.0");
    await home.ok("upgrade");

    expect([await home.run("cli"), await home.run("two")]).toEqual(["one 1.0.0", "two 2.0.0"]);
    expect((await home.ok("export")).stdout).toMatch(/github:two\/cli:\n.*\n +as: two/);
    expect((await home.clyde("install", "just", "--as", "x")).stderr).toContain(
      "--as applies to one package",
    );
    expect(await home.fails("install", TOOL, "--as", "../x")).toContain('"../x"');
  });

  test("lets one manifest list two assets of a release", async () => {
    const home = await homeWithForge();
    const assets = ["tool-client", "tool-server"].map((name) => toolAssets("1.0.0", { name }));
    home.forge.release("acme/tool", "v1.0.0", Object.assign(...assets));
    const manifest = () =>
      readFileSync(home.env.CLYDE_CONFIG ?? join(home.userHome, ".config/clyde/config.yaml"), "utf8");

    for (const name of ["client", "server"]) await home.ok("add", TOOL, "--asset", name, "--as", name);

    expect(manifest()).toMatch(/as: client\n +github:acme\/tool as server:/);
    expect(commandsOf(home)).toEqual(["tool-client", "tool-server"]);
    await home.ok("sync", "--locked");
    await home.ok("drop", "server");
    expect([await home.installed(), manifest()]).toEqual([
      { client: "1.0.0" },
      expect.not.stringContaining("server"),
    ]);
  });
});

test.each(["tool-1.0.0-linux-amd64.run", "tool-installer-1.0.0.sh", "tool.1.0.0.x86_64.custom"])(
  "%s is taken when it is named in full, in the next release too",
  async (name) => {
    const home = await homeWithForge();
    const release = (version) =>
      home.forge.release("acme/tool", version, { [name.replace("1.0.0", version)]: script(version) });
    release("1.0.0");
    await home.ok("install", TOOL, "--asset", name);
    release("2.0.0");

    await home.ok("upgrade");

    expect(await home.run(commandsOf(home)[0])).toBe("2.0.0");
  },
);

test("a bundled runtime stays off PATH, and beside its tool", async () => {
  const home = await homeWithForge();
  const files = { "bin/tool": '#!/bin/sh\nexec "${0%/*}/node"\n', "bin/node": script("bundled") };
  home.forge.release("acme/tool", "v1.0.0", { "tool-linux-amd64.tar.gz": tarballOf(files) });

  await home.ok("install", TOOL);

  expect([commandsOf(home), await home.run("tool")]).toEqual([["tool"], "bundled"]);
});

test("a table that does not name its columns verifies an asset that has one of its hashes", async () => {
  const home = await homeWithForge();
  const release = (hash) =>
    home.forge.release(
      "acme/tool",
      "v1.0.0",
      { tool_linux_amd64: script("ok"), checksums: `tool_linux_amd64  ${WRONG_SHA256}  ${hash}\n` },
      { digests: false },
    );
  release(sha256("other"));
  expect(await home.fails("install", TOOL, "--trust-first-use")).toContain("none of its published hashes");
  release(sha256(script("ok")));

  await home.ok("install", TOOL);

  expect(await home.run("tool")).toBe("ok");
});

test.each(["acme/tool", "https://github.com/acme/tool"])(
  "%s gets a hint with the github: form",
  async (text) => {
    expect((await (await homeWithForge()).clyde("install", text)).stderr).toMatch(
      /hint: .*github:acme\/tool/,
    );
  },
);
