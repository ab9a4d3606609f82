import { describe, expect, test } from "vitest";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { script, WRONG_SHA256 } from "../support/package-builder.js";
import { sha256 } from "../support/tarball.js";

const TOOL = "github:acme/tool";
const YESTERDAY = new Date(Date.now() - 86_400_000).toISOString();

const withChecksums = (assets) => ({
  ...assets,
  "checksums.txt": Object.entries(assets)
    .map(([name, body]) => `${sha256(body)}  ${name}\n`)
    .join(""),
});

async function homeWithTool(versions, options = {}) {
  const home = await homeWithForge();
  for (const version of versions)
    home.forge.release("acme/tool", `v${version}`, toolAssets(version), options);
  return home;
}

describe.each([
  ["github", "acme/tool", TOOL, "GITHUB_TOKEN"],
  ["gitlab", "acme/group/tool", "gitlab:acme/group/tool", "CLYDE_GITLAB_TOKEN"],
  ["forgejo", "acme/tool", "codeberg:acme/tool", "CLYDE_CODEBERG_TOKEN"],
])("%s", (kind, path, name, variable) => {
  test("installs and upgrades a tool, verified by a checksum file", async () => {
    const home = await homeWithForge(kind);
    home.forge.release(path, "v1.0", withChecksums(toolAssets("1.0.0")), { digests: false });
    expect((await home.ok("install", name)).stdout).toContain("Installed tool 1.0.0");

    home.forge.release(path, "v1.1", withChecksums(toolAssets("1.1.0")), { digests: false });
    await home.ok("upgrade");

    expect(await home.run("tool")).toBe("1.1.0 linux_amd64");
  });

  test("installs from a private repository with a token, and names the variable without one", async () => {
    const home = await homeWithForge(kind);
    home.forge.repository(path, { token: "open-sesame" });
    home.forge.release(path, "v1.0", withChecksums(toolAssets("1.0.0")), { digests: false });

    expect(await home.fails("install", name)).toContain(variable);
    await home.ok("install", name, { env: { [variable]: "open-sesame" } });

    expect(await home.run("tool")).toBe("1.0.0 linux_amd64");
  });
});

test("a Forgejo server is named by its host", async () => {
  const home = await homeWithForge("forgejo");
  home.forge.release("acme/tool", "v1.0", withChecksums(toolAssets("1.0.0")));

  await home.ok("install", `forgejo:${new URL(home.server.url).host}/acme/tool`, {
    env: { CLYDE_FORGEJO_API_URL: "" },
  });

  expect(await home.installed()).toEqual({ tool: "1.0.0" });
});

describe("the release", () => {
  test("is the highest stable one with an asset, on whatever page", async () => {
    const home = await homeWithForge("github", { pageSize: 2 });
    const release = (tag, options, assets = toolAssets(tag)) =>
      home.forge.release("acme/tool", tag, assets, options);
    release("2.0.0");
    release("1.9.1");
    release("3.0.0-rc.1");
    release("3.0.0", { prerelease: true });
    release("4.0.0", { draft: true });
    release("5.0.0", {}, {});
    release("nightly");

    expect((await home.ok("install", TOOL)).stderr).toContain(
      "5.0.0 has no asset for x86_64-linux; taking 2.0.0",
    );
    for (const [requirement, version] of [
      ["1", "1.9.1"],
      ["=3.0.0", "3.0.0"],
      ["=3.0.0-rc.1", "3.0.0-rc.1"],
    ]) {
      await home.ok("install", `${TOOL}@${requirement}`);
      expect(await home.installed()).toEqual({ tool: version });
    }
    expect(await home.fails("install", `${TOOL}@4`)).toContain("no release of tool matches ^4");
  });

  test("waits out the cooldown from its publication", async () => {
    const home = await homeWithTool(["1.0.0"]);
    home.forge.release("acme/tool", "v2.0.0", toolAssets("2.0.0"), { publishedAt: YESTERDAY });

    expect(await home.fails("install", `${TOOL}@2`)).toContain("in cooldown until");
    expect((await home.ok("install", TOOL)).stderr).toContain("2.0.0 is in cooldown");
    expect(await home.json("outdated")).toMatchObject([
      { wanted_version: "1.0.0", cooldown: { version: "2.0.0" } },
    ]);
    await home.ok("upgrade", { env: { CLYDE_COOLDOWN_DAYS: "0" } });

    expect((await home.ok("install", TOOL)).stdout).toContain("tool 2.0.0 is already installed");
  });

  test("stays within a pin, also when the install is rerun", async () => {
    const home = await homeWithTool(["1.0.0", "2.0.0"]);
    await home.ok("install", TOOL);
    await home.ok("pin", "tool@1");

    await home.ok("install", "github:Acme/Tool");

    expect((await home.ok("upgrade")).stdout).toContain("2.0.0 is held back by ^1");
    expect(await home.run("tool")).toBe("1.0.0 linux_amd64");
  });

  test("must exist", async () => {
    const home = await homeWithForge();
    expect(await home.fails("install", TOOL)).toContain("github:acme/tool was not found");
    home.forge.repository("acme/tool");
    expect(await home.fails("install", TOOL)).toContain("has no stable release");
  });
});

describe("verification", () => {
  test("refuses an asset that differs from its digest", async () => {
    const home = await homeWithTool(["1.0.0"], {
      digests: { "tool_1.0.0_linux_amd64.tar.gz": WRONG_SHA256 },
    });

    expect(await home.fails("install", TOOL, "--trust-first-use")).toContain(WRONG_SHA256);
  });

  test("with no checksum needs --trust-first-use once for each release, and holds to the hash", async () => {
    const home = await homeWithTool(["1.0.0"], { digests: false });
    expect(await home.fails("install", TOOL)).toContain("--trust-first-use");
    expect(home.forge.downloads).toEqual([]);

    await home.ok("install", TOOL, "--trust-first-use");
    await home.ok("install", TOOL);
    await home.ok("upgrade");
    expect(home.forge.downloads).toEqual(["tool_1.0.0_linux_amd64.tar.gz"]);

    home.forge.release(
      "acme/tool",
      "v1.0.0",
      { "tool_1.0.0_linux_amd64.tar.gz": script("swapped") },
      { digests: false },
    );
    await home.ok("cache", "clean", "--all");
    expect(await home.fails("install", TOOL, "--reinstall", "--trust-first-use")).toContain("wrong sha256");

    home.forge.release("acme/tool", "v2.0.0", toolAssets("2.0.0"), { digests: false });
    expect(await home.fails("upgrade")).toContain("--trust-first-use");
    await home.ok("upgrade", "--trust-first-use");
    expect(await home.run("tool")).toBe("2.0.0 linux_amd64");
  });

  test("notices a digest that changed under the installed release", async () => {
    const home = await homeWithTool(["1.0.0"]);
    await home.ok("install", TOOL);
    home.forge.release("acme/tool", "v1.0.0", { "tool_1.0.0_linux_amd64.tar.gz": script("swapped") });

    expect(await home.fails("upgrade")).toContain("HAS CHANGED");
  });

  test("takes an asset that was added to the installed release for no change", async () => {
    const home = await homeWithTool(["1.0.0"]);
    await home.ok("install", TOOL);
    home.forge.release("acme/tool", "v1.0.0", {
      ...toolAssets("1.0.0"),
      "tool-linux-amd64-static": script("static"),
    });

    expect((await home.ok("upgrade")).stdout).toContain("Nothing to upgrade");
  });

  test("downloads no asset for show, outdated, resolve or a dry run", async () => {
    const home = await homeWithTool(["1.0.0"]);
    home.forge.repository("acme/tool", { description: "Does things" });
    await home.ok("install", TOOL);
    home.forge.release("acme/tool", "v2.0.0", toolAssets("2.0.0"), { digests: false });
    home.env.CLYDE_TRUST_FIRST_USE = "1";

    expect(await home.json("show", "tool")).toMatchObject({
      description: "Does things",
      installed_version: "1.0.0",
      available_versions: [
        { version: "1.0.0" },
        { arch_os: ["aarch64-linux", "aarch64-macos", "x86_64-linux"] },
      ],
    });
    expect(await home.json("outdated")).toMatchObject([{ latest_version: "2.0.0" }]);
    expect(await home.json("resolve", TOOL)).toMatchObject([{ version: "2.0.0", sha256: null }]);
    expect((await home.ok("upgrade", "--dry-run")).stdout).toContain("Would upgrade tool 1.0.0 -> 2.0.0");
    expect((await home.ok("install", TOOL, "--dry-run")).stdout).toContain("Would upgrade");
    expect(home.forge.downloads).toEqual(["tool_1.0.0_linux_amd64.tar.gz"]);
  });
});

describe("the asset", () => {
  const clientAndServer = (version) => ({
    ...toolAssets(version, { name: "tool-client" }),
    ...toolAssets(version, { name: "tool-server" }),
  });

  test("is left to the user when ambiguous, and the choice lasts", async () => {
    const home = await homeWithForge();
    home.forge.release("acme/tool", "v1.0.0", clientAndServer("1.0.0"));
    expect(await home.fails("install", TOOL)).toContain(
      "\n  tool-client_1.0.0_linux_amd64.tar.gz\n  tool-server_1.0.0_linux_amd64.tar.gz\nhint: choose one with `clyde install github:acme/tool --asset 'tool-client_*'`",
    );

    await home.ok("install", TOOL, "--asset", "tool-server_1.0.0_linux_amd64.tar.gz");
    home.forge.release("acme/tool", "v2.0.0", clientAndServer("2.0.0"));
    await home.ok("upgrade");
    await home.ok("install", TOOL);
    expect(await home.run("tool-server")).toBe("2.0.0 linux_amd64");

    await home.ok("install", "tool", "--asset", "client");
    expect(Object.keys(home.snapshot()).filter((path) => path.startsWith("bin/"))).toEqual([
      "bin/tool-client",
    ]);
  });

  test("is never another platform's, a signature or sources, even by name", async () => {
    const home = await homeWithForge();
    const assets = {
      ...toolAssets("1.0.0", { platforms: ["linux_arm64"] }),
      "tool-linux-amd64.sig": "",
      "tool-src.tar.gz": "",
    };
    home.forge.release("acme/tool", "v1.0.0", assets);

    expect(await home.fails("install", TOOL)).toMatch(
      /no asset for x86_64-linux; it has:\n {2}tool_1.0.0_linux_arm64/,
    );
    expect(await home.fails("install", TOOL, "--asset", "*")).toContain('that matches "*"');
  });

  test("is not one for glibc on a system with musl", async () => {
    const home = await homeWithForge();
    home.forge.release("acme/tool", "v1.0.0", { "tool-x86_64-unknown-linux-gnu": script("gnu") });

    expect(await home.fails("install", TOOL, { env: { CLYDE_PLATFORM: "x86_64-linux-musl" } })).toContain(
      "no asset for",
    );
    await home.ok("install", TOOL);
  });

  test("may name no platform, if the user names it", async () => {
    const home = await homeWithForge();
    home.forge.release("acme/tool", "v1.0.0", { "tool.sh": script("portable") });

    expect(await home.fails("install", TOOL)).toContain("--asset");
    await home.ok("install", TOOL, "--asset", "tool.sh");

    expect(await home.run("tool")).toBe("portable");
  });

  test("is chosen for one forge's package at a time", async () => {
    const home = await homeWithForge();
    for (const names of [["just"], [TOOL, "github:acme/other"]]) {
      expect(await home.clyde("install", ...names, "--asset", "x")).toMatchObject({
        stderr: expect.stringMatching(/error: --asset/),
      });
    }
  });
});

test("another owner's repository of the same name replaces nothing unasked", async () => {
  const home = await homeWithTool(["1.0.0"]);
  home.forge.release("fork/tool", "v2.0.0", toolAssets("2.0.0"));
  await home.ok("install", TOOL);

  expect(await home.fails("install", "github:fork/tool")).toContain(
    "the name tool is taken by github:acme/tool",
  );
  await home.ok("install", "github:fork/tool", "--reinstall");
  expect(await home.installed()).toEqual({ tool: "2.0.0" });
});

test("what was looked up and downloaded before installs offline", async () => {
  const home = await homeWithTool(["1.0.0"]);
  expect(await home.fails("install", TOOL, "--offline")).toContain("cannot be looked up offline");
  await home.ok("install", TOOL);
  await home.ok("uninstall", "tool");
  expect(home.snapshot()).toEqual({});
  home.server.requests.length = 0;

  await home.ok("install", TOOL, "--offline");

  expect([await home.run("tool"), home.server.requests]).toEqual(["1.0.0 linux_amd64", []]);
});
