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

test.each([
  ["/acme/tool/-/jobs/42/artifacts/raw/dist/a.zip", "acme%2Ftool/jobs/42/artifacts/dist/a.zip"],
  [
    "/acme/ci/builds/-/jobs/42/artifacts/file/a.zip?inline=false",
    "acme%2Fci%2Fbuilds/jobs/42/artifacts/a.zip",
  ],
  ["/acme/tool/-/jobs/42/artifacts/download", "acme%2Ftool/jobs/42/artifacts"],
  [
    "/acme/tool/-/jobs/artifacts/cli/v1/raw/a.zip?job=build",
    "acme%2Ftool/jobs/artifacts/cli%2Fv1/raw/a.zip?job=build",
  ],
])("GitLab's link %s goes through the jobs API", async (link, path) => {
  const { forge, releases } = await connect("gitlab");
  const links = [{ name: "a.zip", url: forge.server.url + link }];
  forge.repository("acme/tool").refusal = { body: [{ tag_name: "v1", assets: { links } }] };

  expect((await releases())[0].assets).toEqual([
    { name: "a.zip", url: `${forge.server.url}/api/v4/projects/${path}` },
  ]);
});

test("a 304 renews the age of a kept answer", async () => {
  const { forge, context, project } = await connect("github");
  mkdirSync(context.home.root);
  forge.repository("acme/tool");

  for (const hours of [0, 25, 26]) {
    const now = new Date(Date.now() + hours * 3_600_000);
    await describeRepository({ ...context, host: { ...context.host, now } }, project);
  }

  expect(forge.server.requests.map(({ headers }) => "if-none-match" in headers)).toEqual([false, true]);
});

const IN_AN_HOUR = String(Math.round(Date.now() / 1000) + 3300);

test.each([
  [429, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": IN_AN_HOUR }, /used up.*in 5\d min/],
  [429, { ratelimit: '"default";r=0;t=300' }, /used up.*in 5 min/],
  [403, { "x-ratelimit-remaining": "41", "x-ratelimit-reset": IN_AN_HOUR }, /in about a minute/],
  [429, { "x-ratelimit-remaining": "41", "x-ratelimit-reset": IN_AN_HOUR }, /in about a minute/],
])("after %i with %j, the forge is not asked again", async (status, headers, told) => {
  const { forge, releases } = await connect("github", { env: { GITHUB_TOKEN: "good" } });
  forge.repository("acme/tool").refusal = { status, headers, body: { message: "a rate limit was exceeded" } };

  await expect(releases()).rejects.toThrow(told);
  await expect(releases()).rejects.toThrow(told);
  expect(forge.server.requests).toHaveLength(1);
});

test("a short Retry-After is waited out", async () => {
  const { forge, releases } = await connect("github");
  const refusals = [{ status: 403, headers: { "retry-after": "1" } }];
  forge.release("acme/tool", "v1", {}).refusal = () => refusals.pop();

  expect(await releases()).toHaveLength(1);
});

test("pages that time out are asked for in smaller ones, with no release lost or repeated", async () => {
  const { forge, context, project, releases } = await connect("github");
  mkdirSync(context.home.root);
  const tags = Array.from({ length: 33 }, (_, index) => `v${index}`);
  for (const tag of tags) forge.release("acme/tool", tag, {});
  forge.refusal = ({ url }) => (/per_page=(100|25&page=2)$/.test(url) ? { status: 504 } : undefined);

  expect((await releases()).map(({ tag }) => tag)).toEqual(tags.toReversed());
  expect(forge.server.requests.map(({ path }) => path.split("per_page=")[1])).toEqual([
    "100",
    "25",
    "25&page=2",
    "10&page=3",
    "10&page=4",
  ]);
  const offline = { ...context, settings: { ...context.settings, offline: true } };
  expect((await listReleases(offline, project).next()).value.tag).toBe("v32");
});
