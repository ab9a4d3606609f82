import { expect, test } from "vitest";
import { forgeProjectOfUrl, parseForgeProject } from "../../../src/sources/forge/project.js";

test.each([
  ["github:Acme/Tool.git", "https://api.github.com", "Acme/Tool"],
  ["gitlab:acme/group/tool", "https://gitlab.com/api/v4", "acme/group/tool"],
  ["codeberg:acme/tool/", "https://codeberg.org/api/v1", "acme/tool"],
  ["forgejo:git.example:3000/acme/tool", "https://git.example:3000/api/v1", "acme/tool"],
  ["forgejo:example.com/git/acme/tool", "https://example.com/git/api/v1", "acme/tool"],
  ["forgejo:http://git.example/acme/tool", "http://git.example/api/v1", "acme/tool"],
  ["forgejo:127.0.0.1:3000/acme/tool", "http://127.0.0.1:3000/api/v1", "acme/tool"],
])("%s is asked at %s", (text, apiUrl, path) => {
  expect(parseForgeProject(text, {})).toMatchObject({ apiUrl, path, name: "tool" });
});

test.each([
  "github:",
  "github:acme",
  "github:a/b/c",
  "github:../tool",
  "gitlab:a//b",
  "github:a/b?x=1",
  "forgejo:acme/tool",
  "forgejo:me@host/a/b",
])("%s is refused", (text) =>
  expect(() => parseForgeProject(text, {})).toThrow("is not a repository on a forge"),
);

test("a variable moves the API, and must be a URL", () => {
  const parse = (url) => parseForgeProject("github:acme/tool", { CLYDE_GITHUB_API_URL: url });
  expect(parse("https://git.example/api/v3/").apiUrl).toBe("https://git.example/api/v3");
  expect(() => parse("git.example")).toThrow("CLYDE_GITHUB_API_URL is not");
});

test.each([
  ["https://www.github.com/acme/tool/releases/tag/v1", {}, "github:acme/tool"],
  ["https://gitlab.com/acme/group/tool/-/releases", {}, "gitlab:acme/group/tool"],
  ["https://codeberg.org/acme/tool.git", {}, "codeberg:acme/tool"],
  ["https://git.example/acme/tool", { kind: "gitlab" }, "https://git.example/acme/tool"],
  [
    "https://example.com/git/acme/tool",
    { kind: "forgejo", baseUrl: "https://example.com/git/" },
    "https://example.com/git/acme/tool",
  ],
  ["https://git.example/acme/tool", {}, undefined],
  ["https://github.com/acme", {}, undefined],
  ["", {}, undefined],
])("the repository %s with %j is %s", (url, options, label) => {
  expect(forgeProjectOfUrl(url, {}, options)?.label).toBe(label);
});
