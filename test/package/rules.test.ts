import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { parsePackage } from "../../src/package/definition/parse-package.js";
import { parsePlatform } from "../../src/package/platform/platform.js";
import { selectAsset } from "../../src/package/select-release.js";
import { normaliseRequirement, satisfies } from "../../src/package/version/requirement.js";
import { PROJECT_ROOT } from "../support/scratch.js";

// The rules that conformance.test.ts checks in bulk, on cases that need nothing outside this repository.

const casesIn = (name) => parse(readFileSync(join(PROJECT_ROOT, "fixtures/conformance", name), "utf8"));
const table = (keys, make) => Object.fromEntries(keys.map((key) => [key, make(key)]));

test.each(casesIn("requirements.yaml"))("the requirement $written", ({ written, shown, allows, refuses }) => {
  expect(normaliseRequirement(written)).toBe(shown);
  expect([...allows, ...refuses].filter((version) => satisfies(version, shown))).toEqual(allows);
});

test.each(casesIn("releases.yaml"))(
  "$rule",
  ({ assets, sha256 = "a".repeat(64), installs = { "1.0.0": ["any"] }, takes = {}, rules = {} }) => {
    const file = {
      name: "tool",
      releases: { "2.0.0": table(assets, (url) => ({ url, sha256 })) },
      installs: table(Object.keys(installs), (version) =>
        table(installs[version], (key) => ({ tests: [`${version} ${key}`] })),
      ),
    };
    const definition = parsePackage(stringify(file), "tool.yaml", 0);
    const on = (platform) => selectAsset(definition, definition.releases[0], parsePlatform(platform));

    expect(table(Object.keys(takes), (platform) => on(platform).asset?.url ?? null)).toEqual(takes);
    expect(table(Object.keys(rules), (platform) => on(platform).rule?.tests[0] ?? null)).toEqual(rules);
  },
);
