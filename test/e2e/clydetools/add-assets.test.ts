import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { emptyHome } from "../../support/home.js";
import { sha256 } from "../../support/tarball.js";

const ORIGINAL = "name: tool # ours\nreleases: {}\n";

async function homeWithFile() {
  const home = await emptyHome();
  const file = home.write("tool.yaml", ORIGINAL);
  const asset = (path) => ({ url: home.server.serve(`/${path}`, path), sha256: sha256(path) });
  return { home, asset, text: () => readFileSync(file, "utf8") };
}

test("each URL goes to the platform that it names, with its checksum", async () => {
  const { home, asset, text } = await homeWithFile();
  const assets = {
    "aarch64-macos": asset("tool-1.2.0-darwin-arm64.zip"),
    "x86_64-linux": asset("1.2.0/linux/amd64/tool"),
  };
  home.server.serve("/registry/@tool/win32-x64/-/win32-x64-1.2.0.tgz", "npm");
  const urls = [...Object.values(assets).map(({ url }) => url), "npm:@tool/win32-x64@1.2.0"];

  const result = await home.clydetools("add-assets", "tool.yaml", "1.2.0", ...urls, `${urls[0]}.sig`);

  expect(result).toMatchObject({ exitCode: 0, stderr: expect.stringContaining(".sig: it is not a program") });
  expect(parse(text()).releases["1.2.0"]).toEqual({
    added_at: expect.stringMatching(/^\d{4}-.*Z$/),
    assets: { ...assets, "x86_64-windows": { url: urls[2], sha256: sha256("npm") } },
  });
  expect(text()).toContain("name: tool # ours\n");
  expect(existsSync(home.root)).toBe(false);
});

test("add-build is an alias, a rerun changes nothing, and a changed checksum is told", async () => {
  const { home, asset, text } = await homeWithFile();
  const { url } = asset("tool.sh");
  const add = () => home.clydetools("add-build", "tool.yaml", "1.0.0", "--arch-os", "any", url);
  await add();
  const first = text();
  expect((await add()).stdout).toContain("Already has tool 1.0.0 for any-any");
  expect(text()).toBe(first);

  home.server.serve("/tool.sh", "other");
  expect((await add()).stderr).toContain("the sha256 of 1.0.0 for any-any changed");
  expect(text()).toBe(first.replace(sha256("tool.sh"), sha256("other")));
});

test.each([
  ["1.0.0 BASE/tool-linux-x64.zip BASE/tool-macos-x64.zip", "404"],
  ["1.0.0 BASE/tool-linux-x64.zip BASE/tool.zip", "cannot tell which platform"],
  ["1.0.0 BASE/tool-linux-x64-full.zip BASE/tool-linux-x64-lite.zip", "several assets suit x86_64-linux"],
  ["1.0.0 tool-linux-x64.zip", "is not the URL of an asset"],
  ["1.0.0 -a any npm:tool", "is not the URL of an asset"],
  ["1.0.0 -a any https://me:secret@example.com/tool.zip", "holds credentials"],
  ["1.0.0 -a amd64 BASE/tool-linux-x64.zip", '"amd64" is not a platform'],
  ["1.0.0 -a any BASE/a BASE/b", "takes one URL"],
  ["v1.0 BASE/tool-linux-x64.zip", '"v1.0" is not a version'],
])("%s fails and leaves the file as it was", async (line, message) => {
  const { home, asset, text } = await homeWithFile();
  asset("tool-linux-x64.zip");
  const words = line.replaceAll("BASE", home.server.url).split(" ");
  const { exitCode, stderr } = await home.clydetools("add-assets", "tool.yaml", ...words);
  expect(exitCode).not.toBe(0);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/secret|maintainer/);
  expect(text()).toBe(ORIGINAL);
});
