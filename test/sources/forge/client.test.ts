import { mkdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  describeRepository,
  listReleases,
  listTags,
  releaseByTag,
} from "../../../src/sources/forge/client.js";
import { parseForgeProject } from "../../../src/sources/forge/project.js";
import { testContext } from "../../support/context.js";
import { startForge } from "../../support/forge.js";

async function connect(kind, { env, settings, ...options } = {}) {
  const forge = await startForge(kind, options);
  const context = await testContext({ env: { ...forge.env, ...env }, settings });
  const project = parseForgeProject(`${kind === "forgejo" ? "codeberg" : kind}:acme/tool`, context.host.env);
  const releases = async () => {
    const all = [];
    for await (const release of listReleases(context, project)) all.push(release);
    return all;
  };
  return { forge, context, project, releases };
}

describe.each(["github", "gitlab", "forgejo"])("%s", (kind) => {
  test("lists published releases over every page, latest first", async () => {
    const { forge, releases } = await connect(kind, { pageSize: 2 });
    for (const tag of ["v1", "v2", "v3", "v4"]) forge.release("acme/tool", tag, { "a b+c.zip": tag });
    forge.release("acme/tool", "v5", {}, { draft: true });

    const all = await releases();

    expect(all.map(({ tag }) => tag)).toEqual(["v4", "v3", "v2", "v1"]);
    expect(all[0]).toMatchObject({ publishedAt: "2020-01-02T03:04:05Z", assets: [{ name: "a b+c.zip" }] });
  });

  test("fetches a page only when it is read", async () => {
    const { forge, context, project } = await connect(kind, { pageSize: 1 });
    forge.release("acme/tool", "v1", {}).release("acme/tool", "v2", {});

    expect((await listReleases(context, project).next()).value.tag).toBe("v2");
    expect(forge.server.requests).toHaveLength(1);
  });

  test("lists tags, and finds one release by its tag", async () => {
    const { forge, context, project } = await connect(kind, { pageSize: 1 });
    forge.repository("acme/tool", { tags: ["v2"] }).release("acme/tool", "cli/v1", { "a.zip": "" });
    const tags = [];
    for await (const tag of listTags(context, project)) tags.push(tag);

    expect(tags).toEqual(["v2", "cli/v1"]);
    expect(await releaseByTag(context, project, "cli/v1")).toMatchObject({ assets: [{ name: "a.zip" }] });
    expect(await releaseByTag(context, project, "v2")).toBeUndefined();
  });

  test("describes a repository", async () => {
    const { forge, context, project } = await connect(kind);
    forge.repository("acme/tool", {
      description: "Does things",
      homepage: "https://tool.example",
      license: "BSD-3-Clause",
    });

    expect(await describeRepository(context, project)).toEqual({
      description: "Does things",
      homepage: kind === "gitlab" ? "" : "https://tool.example",
      url: `${forge.server.url}/acme/tool`,
      license: "BSD-3-Clause",
      isPrivate: false,
    });
  });

  test("dates a release by its creation if need be, and does without a date", async () => {
    const { forge, releases } = await connect(kind);
    const created_at = "2020-01-01T00:00:00Z";
    forge.repository("acme/tool").refusal = { body: [{ tag_name: "v2", created_at }, { tag_name: "v1" }] };

    expect((await releases()).map(({ publishedAt }) => publishedAt)).toEqual([created_at, null]);
  });

  test.each([
    ["<html>", "it is not JSON"],
    [{ message: "hello" }, "Expected Array"],
    [[{ tag_name: 1 }], "0.tag_name"],
    [[{ tag_name: "v1", published_at: "soon", released_at: "soon" }], "expected a date"],
  ])("explains the malformed reply %j", async (body, reason) => {
    const { forge, releases } = await connect(kind);
    forge.repository("acme/tool").refusal = { body };

    await expect(releases()).rejects.toThrow(new RegExp(`gave a malformed reply: .*${reason}`));
  });
});

test.each([
  [
    "github",
    403,
    { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "4102444800" },
    "2100-01-01 00:00:00 UTC",
    "GITHUB_TOKEN",
  ],
  ["github", 403, { "retry-after": "600" }, "in 10 min", "CLYDE_GITHUB_TOKEN"],
  ["gitlab", 429, { "ratelimit-reset": "4102444800" }, "2100-01-01 00:00:00 UTC", "CLYDE_GITLAB_TOKEN"],
  ["forgejo", 429, {}, "did not say when", "CLYDE_CODEBERG_TOKEN"],
])(
  "%s's rate limit (%i, %j) is told with its end and the token that helps",
  async (kind, status, headers, reset, variable) => {
    const { forge, releases } = await connect(kind, { settings: { retries: 0 } });
    forge.repository("acme/tool").refusal = { status, headers };

    await expect(releases()).rejects.toMatchObject({
      message: expect.stringMatching(new RegExp(`rate limit.*${reset}`)),
      hint: expect.stringContaining(variable),
    });
  },
);

test("an earlier answer is revalidated, and replaced once it changes", async () => {
  const { forge, context, releases } = await connect("github");
  mkdirSync(context.home.root);
  forge.release("acme/tool", "v1", {});

  expect(await releases()).toEqual(await releases());
  expect(forge.server.requests.map(({ headers }) => "if-none-match" in headers)).toEqual([false, true]);
  forge.release("acme/tool", "v2", {});
  expect(await releases()).toHaveLength(2);
});

test("a refused token is named by its variable", async () => {
  const { forge, releases } = await connect("github", { env: { GITHUB_TOKEN: "expired" } });
  forge.repository("acme/tool").refusal = { status: 401, body: { message: "Bad credentials" } };

  await expect(releases()).rejects.toMatchObject({
    hint: expect.stringContaining("the token in GITHUB_TOKEN"),
  });
});

test("a reply cannot name a local file, an unfinished upload or another kind of digest", async () => {
  const { forge, releases } = await connect("github");
  const url = `${forge.server.url}/asset`;
  const assets = [
    { name: "local", browser_download_url: "file:///tool" },
    { name: "unfinished", browser_download_url: url, state: "open" },
    { name: "fine", browser_download_url: url, digest: `sha512:${"a".repeat(128)}` },
  ];
  forge.repository("acme/tool").refusal = {
    body: [{ tag_name: "v1", published_at: "2020-01-01T00:00:00Z", assets }],
  };

  expect((await releases())[0].assets).toEqual([{ name: "fine", url }]);
});

test("paging ends when a page leads back to itself, and stays on the API's own address", async () => {
  const { forge, releases } = await connect("forgejo");
  const elsewhere = await startForge("forgejo");
  const body = [{ tag_name: "v1", published_at: "2020-01-01T00:00:00Z" }];
  forge.repository("acme/tool").refusal = {
    body,
    headers: { link: `<${elsewhere.server.url}/x?page=2>; rel="next"` },
  };

  await releases();

  expect(forge.server.requests.map(({ path }) => path.split("?")[1])).toEqual(["limit=50", "page=2"]);
  expect(elsewhere.server.requests).toEqual([]);
});

test("a GitLab link with a label for a name is named by its URL", async () => {
  const { forge, releases } = await connect("gitlab");
  const links = [
    { name: "Linux build", url: `${forge.server.url}/generic/tool-linux.tar.gz` },
    { name: "tool-mac.zip", url: `${forge.server.url}/package_files/12/download` },
  ];
  forge.repository("acme/tool").refusal = {
    body: [{ tag_name: "v1", released_at: "2020-01-01T00:00:00Z", assets: { links } }],
  };

  expect((await releases())[0].assets.map(({ name }) => name)).toEqual(["tool-linux.tar.gz", "tool-mac.zip"]);
});
