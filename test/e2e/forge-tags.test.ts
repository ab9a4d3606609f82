import { describe, expect, test } from "vitest";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { script } from "../support/package-builder.js";

const TOOL = "github:acme/tool";
const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

/** Releases whose command prints their tag. A tag is given alone, or with its age in days. */
function publish(home, ...releases) {
  for (const [tag, age = 100] of releases.map((release) => [release].flat()))
    home.forge.release(
      "acme/tool",
      tag,
      { "tool-linux-amd64": script(`${tag} ${age}`) },
      { publishedAt: daysAgo(age) },
    );
  return home;
}
const runningTag = async (home) => (await home.run("tool")).split(" ")[0];

test.each([
  [[["2019-05-01", 900], ["build-417", 800], ["418", 700], "v1.1.0"], "v1.1.0"],
  [["v1.1.0", ["2026-01-01", 90], ["build-417", 80]], "v1.1.0"],
  [[["v1.1.0", 900], "2026-01-01"], "2026-01-01"],
  [[["2019-05-01", 900], "cli-v1.1.0"], "cli-v1.1.0"],
  [["dev-2025-03", "dev-2024-12"], "dev-2025-03"],
  [["v1.0.0", "tool-v1.1.0", ["other-v9.0.0", 50]], "tool-v1.1.0"],
])("of %j, %s is installed", async (releases, tag) => {
  const home = publish(await homeWithForge(), ...releases);
  await home.ok("install", TOOL);
  expect(await runningTag(home)).toBe(tag);
});

describe("a repository of several products", () => {
  test("is followed within the installed tag's family, even once that release is gone", async () => {
    const home = publish(await homeWithForge(), "cli-v1.0.0");
    await home.ok("install", TOOL);
    home.forge.repository("acme/tool", { releases: [] });
    publish(home, "cli-v1.1.0", "other-v9.0.0", "v8.0.0", "other-v1.1.0");

    expect(await home.json("outdated")).toMatchObject([{ latest_version: "1.1.0" }]);
    await home.ok("upgrade");
    await home.ok("install", TOOL);
    expect(await runningTag(home)).toBe("cli-v1.1.0");

    await home.ok("install", "tool@other-v1.1.0");
    expect(await runningTag(home)).toBe("other-v1.1.0");
    await home.ok("install", "tool@latest");
    expect(await runningTag(home)).toBe("other-v9.0.0");
  });

  test("is followed within the locked family, in a home that has none of it", async () => {
    const home = publish(await homeWithForge(), "cli-v1.0.0");
    home.write("clyde.config.yaml", `packages: [${TOOL}]\n`);
    await home.ok("lock");
    publish(home, "cli-v1.1.0", "v9.0.0");

    await home.ok("lock", "--upgrade");
    await home.ok("sync", "--locked");

    expect(await runningTag(home)).toBe("cli-v1.1.0");
  });
});

describe("a tag", () => {
  test("is taken by name, however far back, and no other of its version", async () => {
    const later = Array.from({ length: 100 }, (_, index) => `v2.0.${index}`);
    const home = publish(await homeWithForge(), "cli/v1.0.2", "v1.0.2", "v1.2.5", "nightly", ...later);

    for (const [written, tag] of [
      ["cli/v1.0.2", "cli/v1.0.2"],
      ["nightly", "nightly"],
      ["v1.2", "v1.2.5"],
      ["latest", "v2.0.99"],
    ]) {
      await home.ok("install", `${TOOL}@${written}`);
      expect(await runningTag(home)).toBe(tag);
    }
    expect(await home.fails("install", `${TOOL}@lastest`)).toMatch(
      /no release with the tag lastest\nhint: .*latest/,
    );
    expect(await home.fails("install", `${TOOL}@cli/v2.0.1`)).toContain("no release with the tag");
  });

  test("that moves has no cooldown, and upgrade follows it", async () => {
    const home = publish(await homeWithForge(), "v1.0.0", ["nightly", 2]);
    await home.ok("install", `${TOOL}@nightly`);
    publish(home, ["nightly", 1]);

    await home.ok("upgrade");

    expect(await home.run("tool")).toBe("nightly 1");
  });

  test("that moves is held by a pin, whose requirement also installs it", async () => {
    const home = publish(await homeWithForge(), "v1.0.0", ["nightly", 2]);
    await home.ok("install", `${TOOL}@=0.0.0-nightly`);
    await home.ok("pin", "tool");
    publish(home, ["nightly", 1]);

    await home.ok("upgrade");

    expect(await home.run("tool")).toBe("nightly 2");
  });
});

test("the cooldown counts from when this platform's asset was replaced", async () => {
  const home = await homeWithForge();
  home.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"));
  const uploadedAt = { "tool_2.0.0_linux_amd64.tar.gz": daysAgo(1) };
  home.forge.release("acme/tool", "v2.0.0", toolAssets("2.0.0"), { uploadedAt });

  expect((await home.ok("install", TOOL)).stderr).toContain("2.0.0 is in cooldown");
  expect(await home.installed()).toEqual({ tool: "1.0.0" });
  expect(await home.json("resolve", TOOL, "--platform", "aarch64-macos")).toMatchObject([
    { version: "2.0.0" },
  ]);
});
