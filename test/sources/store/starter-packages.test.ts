import { describe, expect, test } from "vitest";
import compileStarterStore from "../../../.build/resources/starter.js";
import { parsePlatform } from "../../../src/package/platform/platform.js";
import { selectAsset, selectRelease } from "../../../src/package/select-release.js";
import { PROJECT_ROOT } from "../../support/scratch.js";

const PACKAGES = compileStarterStore(PROJECT_ROOT);
const COMMON_PLATFORMS = ["x86_64-linux", "aarch64-linux", "x86_64-macos", "aarch64-macos", "x86_64-windows"];

describe.each(PACKAGES)("the starter package $name", (definition) => {
  test.each(COMMON_PLATFORMS)("has a release for %s that is past the cooldown", (name) => {
    const criteria = { requirement: "*", platform: parsePlatform(name), cooldownDays: 7, now: new Date() };
    expect(selectRelease(definition, criteria).emulated).toBe(false);
  });

  test("has a licence, and for every asset a date, its own npm URL and hash, a rule and a test", () => {
    expect(definition.license).toBeTruthy();
    for (const release of definition.releases) {
      expect(release.addedAt).not.toBeNull();
      const assets = Object.entries(release.assets);
      expect(new Set(assets.map(([, { sha256 }]) => sha256)).size).toBe(assets.length);
      for (const [key, { url }] of assets) {
        expect([url.slice(0, 4), url.split("@").at(-1)]).toEqual(["npm:", release.version]);
        expect(selectAsset(definition, release, parsePlatform(key)).rule.tests).not.toEqual([]);
      }
    }
  });
});

test.each(["just", "esbuild"])("%s has two versions, so that an upgrade can be tried", (name) => {
  expect(PACKAGES.find((definition) => definition.name === name).releases.length).toBeGreaterThan(1);
});
