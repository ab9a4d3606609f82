import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { startForge } from "../../support/forge.js";
import { emptyHome } from "../../support/home.js";
import { script } from "../../support/package-builder.js";
import { startServer } from "../../support/server.js";
import { tarballOf } from "../../support/tarball.js";

const program = (output) => ({ content: script(output), mode: 0o755 });
const assetsOf = (version, more = {}) =>
  Object.fromEntries(
    ["linux-amd64", "linux-arm64", "darwin-arm64", "darwin-amd64"].map((platform) => [
      `tool-${version}-${platform}.tar.gz`,
      tarballOf({ [`tool-${platform}/tool`]: program(version), [`tool-${platform}/README.md`]: "", ...more }),
    ]),
  );
const read = (home, path) => parse(readFileSync(join(home.userHome, path), "utf8"), { logLevel: "silent" });

async function expectSound(home, file) {
  expect(await home.clydetools("lint", file)).toMatchObject({ exitCode: 0, stdout: "" });
  expect(await home.clydetools("check", file)).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining("1 test"),
  });
}

test.each([
  ["github", () => "github:us/tool"],
  ["gitlab", (url) => `${url}/us/tool`],
  ["forgejo", (url) => `forgejo:${new URL(url).host}/us/tool`],
])("a repository on %s gives a package that passes its checks and can be fetched", async (kind, source) => {
  const home = await emptyHome();
  const forge = await startForge(kind, { server: home.server });
  // A web address is taken for GitHub's if GitHub's API is on the same server.
  Object.assign(home.env, { CLYDE_GITHUB_API_URL: (await startServer()).url }, forge.env);
  forge.repository("us/tool", { description: "Does: it\nall # well", license: "MIT" });
  forge.release("us/tool", "v1.2", assetsOf("1.2"));

  const result = await home.clydetools("new", source(home.server.url));

  expect(result.exitCode, result.stderr).toBe(0);
  const { description, releases, installs } = read(home, "tool.yaml");
  expect(description).toBe("Does: it all # well");
  expect(releases["1.2.0"].added_at).toBe("2020-01-02T03:04:05Z");
  expect(Object.keys(releases["1.2.0"].assets)).toHaveLength(4);
  expect(installs["1.2.0"]).toEqual({
    "any-any": {
      strip: 1,
      files: { "tool${exe_ext}": "bin/", "README.md": "${doc_dir}" },
      tests: ["tool --version"],
    },
  });
  forge.release("us/tool", "v1.3", assetsOf("1.3"));
  expect((await home.clydetools("fetch", "tool.yaml")).stdout).toContain("Added tool 1.3.0 for 4 platforms");
  await expectSound(home, "tool.yaml");
  expect((await home.clydetools("new", source(home.server.url))).stderr).toContain("tool.yaml exists");
});

test("a doubt is settled with --include, which later fetches keep", async () => {
  const home = await emptyHome();
  const forge = await startForge("github", { server: home.server });
  forge.release("us/tool", "v1", { "tool-full-linux": script("full"), "tool-lite-linux": script("lite") });
  const create = (...flags) => home.clydetools("new", "github:us/tool", ...flags, { env: forge.env });
  expect((await create()).stderr).toMatch(/tool-full-linux, tool-lite-linux\nhint: .*--include/);
  await create("--include", "-lite-");
  expect(read(home, "tool.yaml").fetcher).toEqual({ include: "-lite-" });
});

test("asset URLs give the name and the version, and a tool with a tree gets a folder for its launcher", async () => {
  const home = await emptyHome();
  home.write("packages/.gitkeep", "");
  const urls = ["linux-x86_64", "linux-arm64", "macos-universal"].map((platform) =>
    home.server.serve(
      `/my-tool-v2.5-${platform}.tar.gz`,
      tarballOf({ "top/bin/my-tool": program("tree"), "top/lib/data": "" }),
    ),
  );

  expect(await home.clydetools("new", ...urls)).toMatchObject({ exitCode: 0 });

  expect(read(home, "packages/my-tool/index.yaml")).toMatchObject({
    releases: { "2.5.0": {} },
    fetcher: "Off",
  });
  await expectSound(home, "packages/my-tool/index.yaml");
});

test.each([
  ["BASE/tool-linux.tar.gz", "give --release VERSION"],
  ["BASE/a-1.0-linux.tar.gz BASE/b-1.0-macos.tar.gz", "which give a and b"],
  ["BASE/tool-linux.tar.gz --release 1.0.0", "has no command"],
  ["BASE/tool-linux.tar.gz --release 1.0.0 --name ../up", "is not a package name"],
  ["github:tool", "is not a repository on a forge"],
  ["tool", "is not the URL of an asset"],
])("new %s fails and writes nothing", async (line, message) => {
  const home = await emptyHome();
  home.server.serve("/tool-linux.tar.gz", tarballOf({ "README.md": "" }));
  const { stderr } = await home.clydetools("new", ...line.replaceAll("BASE", home.server.url).split(" "));
  expect(stderr).toContain(message);
  expect(readdirSync(home.userHome)).toEqual([]);
});

test("a forge that lists releases but will not describe the repository still gives a package", async () => {
  const home = await emptyHome();
  const forge = await startForge("github", { server: home.server });
  Object.assign(home.env, forge.env);
  forge.release("us/tool", "v1.2", assetsOf("1.2"));
  home.server.routes.delete([...home.server.routes.keys()].find((path) => path.endsWith("/repos/us/tool")));

  const result = await home.clydetools("new", "github:us/tool");

  expect(result).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("gave no description") });
  await expectSound(home, "tool.yaml");
});
