import fc from "fast-check";
import { expect, test } from "vitest";
import { forgeHint, parseRequest } from "../../src/package/request.js";
import {
  allOf,
  edgesOf,
  exactly,
  readRequirement,
  satisfies,
  tagOf,
} from "../../src/package/version/requirement.js";
import { versionForTag } from "../../src/package/version/tag-version.js";

test.each([
  ["latest", "*", undefined],
  ["v1.2", "^1.2", undefined],
  [">=v1.2, <v2", ">=1.2, <2", undefined],
  ["=1.2.3", "=1.2.3", undefined],
  ["nightly", "=nightly", "nightly"],
  ["=latest", "=latest", "latest"],
  ["cli/v1.0.2", "=cli/v1.0.2", "cli/v1.0.2"],
  ["@scope/cli@1.0.2", "=@scope/cli@1.0.2", "@scope/cli@1.0.2"],
  ["=v1.2.3", "=v1.2.3", "v1.2.3"],
  ["=v3.7b", "=v3.7b", "v3.7b"],
  ["=1.2.3.4", "=1.2.3.4", "1.2.3.4"],
  ["2026-02-08", "=2026-02-08", "2026-02-08"],
])("@%s is kept as %s", (written, requirement, tag) => {
  for (const name of ["fd", "work/fd", "github:acme/tool", "./a@b/tool.yaml"])
    expect(parseRequest(`${name}@${written}`)).toEqual({ ...parseRequest(name), requirement });
  expect([tagOf(requirement), readRequirement(requirement)]).toEqual([tag, requirement]);
});

test.each([
  "1.2.3.4",
  "1..2",
  "1.2.",
  "v1.2.",
  "=1..2",
  ">=1.2 <2",
  "=>1.2",
  "~>1.2",
  "^nightly",
  "1.x.3",
  "1 || 2",
  "",
])("@%s is a slip, not a tag", (written) =>
  expect(() => readRequirement(written)).toThrow("is not a version requirement"),
);

test("the version of any tag meets the requirement that names it", () => {
  const tags = fc
    .array(fc.constantFrom(..."v 1 02 .1 - _ +b rc é /a 1.2.3".split(" ")))
    .map((parts) => `t${parts.join("")}`);
  fc.assert(
    fc.property(tags, (tag) => {
      const version = versionForTag(tag);
      const both = allOf([{ requirement: `=${tag}` }, { requirement: exactly(version) }]);
      expect([tagOf(both), satisfies(version, both)]).toEqual([tag, true]);
      expect(edgesOf(both).some((edge) => satisfies(edge, both))).toBe(true);
    }),
    { seed: 13, numRuns: 500 },
  );
});

test.each([
  ["https://github.com/acme/tool", "github:acme/tool"],
  ["https://me:secret@www.github.com/acme/tool/releases/tag/v1?x=1", "github:acme/tool"],
  ["github.com/acme/tool", "github:acme/tool"],
  ["git@github.com:acme/tool.git", "github:acme/tool"],
  ["https://gitlab.com/acme/group/tool/-/releases", "gitlab:acme/group/tool"],
  ["https://codeberg.org/acme/tool/", "codeberg:acme/tool"],
  ["https://git.example.com:3000/acme/tool", "forgejo:git.example.com:3000/acme/tool"],
])("%s gets the hint %s", (address, form) => {
  expect(() => parseRequest(address)).toThrow(
    expect.objectContaining({
      message: expect.not.stringContaining("secret"),
      hint: expect.stringMatching(new RegExp(` ${form}$`)),
    }),
  );
});

test("a bare OWNER/REPO is taken for GitHub's", () =>
  expect(forgeHint("acme/tool")).toMatch(/ github:acme\/tool$/));

test("a registry's full name may have a ~ or a #, and still cannot climb", () => {
  for (const name of ["sr.ht/~owner/tool", "owner/repo#cmd/tool"])
    expect(parseRequest(`aqua/${name}@1`).locator).toEqual({ kind: "store", store: "aqua", name });
  expect(() => parseRequest("aqua/owner/~../tool")).toThrow("name");
});
