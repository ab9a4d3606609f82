import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { startForge } from "../../support/forge.js";
import { emptyHome } from "../../support/home.js";
import { WRONG_SHA256 } from "../../support/package-builder.js";
import { sha256 } from "../../support/tarball.js";

const LINUX = "tool-linux-amd64.tar.gz";

async function setUp(kind = "github") {
  const home = await emptyHome();
  const forge = await startForge(kind, { server: home.server });
  const write = (name, more = "", previous = LINUX) =>
    home.write(
      `store/${name}/index.yaml`,
      `name: ${name}\nrepository: ${home.server.url}/us/${name}\nreleases:\n  1.0.0:\n    x86_64-linux: {url: "https://example.com/${previous}", sha256: ${WRONG_SHA256}}\n${more}`,
    );
  const fetch = (...words) => home.clydetools("fetch", ...words, { env: forge.env });
  return { home, forge, write, fetch };
}

const text = (file) => readFileSync(file, "utf8");
const releasesOf = (file) => parse(text(file), { logLevel: "silent" }).releases;

test.each([
  ["github", () => ""],
  ["gitlab", () => "fetcher: !GitLab\n"],
  ["forgejo", (url) => `fetcher: !Forgejo\n  base_url: ${url}\n`],
])("the latest release on %s is added, once", async (kind, fetcher) => {
  const { home, forge, write, fetch } = await setUp(kind);
  const file = write("tool", fetcher(home.server.url));
  forge.release("us/tool", "tool14-24.01", {
    [LINUX]: "linux",
    "tool-windows-arm64.zip": "win",
    "tool-src.zip": "",
  });
  forge.release("us/tool", "v1.0.1", { [LINUX]: "a fix to an older line" });
  forge.release("us/tool", "v25.0.0-rc.1", { [LINUX]: "" }, { prerelease: true });
  forge.release("us/tool", "v26.0.0", { [LINUX]: "" }, { draft: true });
  const before = text(file);

  expect((await fetch(file, "--dry-run")).stdout).toContain("Would add tool 24.1.0 for 2 platforms");
  expect([text(file), forge.downloads]).toEqual([before, []]);
  expect(await fetch(file)).toMatchObject({ exitCode: 0 });

  expect(Object.keys(releasesOf(file))).toEqual(["1.0.0", "24.1.0"]);
  expect(releasesOf(file)["24.1.0"].assets).toEqual({
    "aarch64-windows": { url: expect.stringContaining("arm64.zip"), sha256: sha256("win") },
    "x86_64-linux": { url: expect.stringContaining(LINUX), sha256: sha256("linux") },
  });
  expect((await fetch(file)).stdout).toBe("tool 24.1.0 is up to date\n1 up to date\n");
  expect(forge.downloads).toHaveLength(2);
});

test("the fetcher's include and defaults choose the assets", async () => {
  const { forge, write, fetch } = await setUp();
  const file = write("tool", "fetcher: !GitHub\n  arch: any\n  os: any\n  include: \\.pyz$\n");
  forge.release("us/tool", "v2", { [LINUX]: "", "tool.pyz": "script" });
  await fetch(file);
  expect(Object.keys(releasesOf(file)["2.0.0"].assets)).toEqual(["any-any"]);
});

test("the previous release settles a doubt, and a platform with no rule is left out", async () => {
  const { forge, write, fetch } = await setUp();
  const file = write("tool", "installs:\n  1.0.0:\n    any-linux: {}\n", "tool-1.0-lite-linux.zip");
  const assets = {
    "tool-2.0-full-linux.zip": "",
    "tool-2.0-lite-linux.zip": "lite",
    "tool-2.0-macos.zip": "",
  };
  forge.release("us/tool", "v2", assets);
  expect((await fetch(file)).stderr).toContain("left out x86_64-macos, which no install rule covers");
  expect(forge.downloads).toEqual(["tool-2.0-lite-linux.zip"]);
});

test("a script finds the release", async () => {
  const { home, write, fetch } = await setUp();
  const file = write("tool", "fetcher: Script\n");
  const url = home.server.serve(`/${LINUX}`, "linux");
  home.write(
    "store/tool/fetch.js",
    `function main() {
      const { text } = httpGet("${home.server.serve("/latest", "v2.1")}");
      console.log("found", text);
      return { version: text, urls: ["${url}", "${url}.asc"] };
    }
    main();`,
  );
  expect(await fetch(file)).toMatchObject({
    exitCode: 0,
    stderr: expect.stringContaining("tool: found v2.1"),
  });
  expect(releasesOf(file)["2.1.0"].assets).toEqual({ "x86_64-linux": { url, sha256: sha256("linux") } });
});

test("packages are fetched side by side", async () => {
  const { home, write, fetch } = await setUp();
  const waiting = [];
  const barrier = home.server.serve("/barrier", (_, response) => {
    if (waiting.push(response) === 2) for (const held of waiting) held.end();
  });
  for (const name of ["a", "b"]) {
    write(name, "fetcher: Script\n");
    home.write(
      `store/${name}/fetch.js`,
      `httpGet("${barrier}"); ({version: "1.0.0", urls: ["${barrier}/${LINUX}"]})`,
    );
  }
  expect(await fetch("store")).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining("2 up to date"),
  });
});

test("each failure is told and leaves its file as it was, and the others go on", async () => {
  const { home, forge, write, fetch } = await setUp();
  const failures = {
    absent: /absent/,
    digest: /wrong sha256/,
    doubt: /several assets suit/,
    empty: /has no asset for any platform/,
    local: /not an http, https or npm URL/,
    nothing: /gave null/,
    reply: /malformed reply/,
    shape: /gave \{"version":2\}/,
    tag: /"nightly" .* does not end in a version/,
  };
  const scripts = {
    local: `({version: "2", urls: ["file:///${LINUX}"]})`,
    nothing: "null",
    shape: "({version: 2})",
  };
  const files = Object.keys(failures).map((name) => write(name, name in scripts ? "fetcher: Script" : ""));
  for (const [name, source] of Object.entries(scripts)) home.write(`store/${name}/fetch.js`, source);
  forge.release("us/digest", "v2", { [LINUX]: "" }, { digests: { [LINUX]: WRONG_SHA256 } });
  forge.release("us/doubt", "v2", { "a-linux.zip": "", "b-linux.zip": "" });
  forge.release("us/empty", "v2", {});
  forge.release("us/tag", "nightly", { [LINUX]: "" });
  forge.release("us/tool", "v2", { [LINUX]: "" });
  home.server.serve(`${forge.api}/repos/us/reply/releases`, "<html>");
  write("tool");
  write("unwatched", "fetcher: Off");
  const before = files.map(text);

  const { exitCode, stdout } = await fetch("store", "--json");

  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    ...Object.entries(failures).map(([name, message]) => ({
      name,
      error: { message: expect.stringMatching(message) },
    })),
    { name: "tool", status: "added", version: "2.0.0" },
    { name: "unwatched", status: "skipped" },
  ]);
  expect(files.map(text)).toEqual(before);
  expect((await fetch("store")).stdout).toContain(`1 up to date, 1 skipped, 9 failed (absent, digest,`);
});

test("a private repository is read with the token, which stays out of the file", async () => {
  const { home, forge, write, fetch } = await setUp();
  const file = write("tool");
  forge.repository("us/tool", { token: "secret" }).release("us/tool", "v2", { [LINUX]: "private" });
  expect(await fetch(file)).toMatchObject({ exitCode: 1 });
  home.env.CLYDE_GITHUB_TOKEN = "secret";
  await fetch(file);
  expect(releasesOf(file)["2.0.0"].assets["x86_64-linux"].sha256).toBe(sha256("private"));
  expect(text(file)).not.toContain("secret");
});
