import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parsePlatform } from "../../src/package/platform/platform.js";
import { recipeOf } from "../../src/package/resolution.js";
import { lockPackage } from "../../src/resolve/lock-package.js";
import { resolveClaims } from "../../src/resolve/resolve.js";
import { LockfileSource } from "../../src/sources/lockfile-source.js";
import { FolderStore } from "../../src/sources/store/folder-store.js";
import { testContext } from "../support/context.js";
import { SHARED } from "../support/scratch.js";
import { sha256 } from "../support/tarball.js";

const PLATFORMS = [
  "x86_64-linux",
  "x86_64-linux-musl",
  "aarch64-linux",
  "x86-linux",
  "x86_64-macos",
  "aarch64-macos",
  "aarch64-windows",
  "riscv64-freebsd",
].map(parsePlatform);
const CRITERIA = {
  requirement: "*",
  platform: PLATFORMS[0],
  cooldownDays: 0,
  now: new Date(),
  knownVersions: [],
};

/** The recipe for each platform, from the store and from a lock that has been through JSON. */
async function bothWays(found) {
  const { name } = found.definition;
  const claims = [{ claimant: { by: "user" }, name, requirement: "*" }];
  const recipes = (sourcesFor) =>
    Promise.all(
      PLATFORMS.map(async (platform) => {
        try {
          const { choices } = await resolveClaims({
            ...CRITERIA,
            claims,
            platform,
            sources: sourcesFor(platform),
          });
          return recipeOf(choices.get(name).resolution);
        } catch (error) {
          if (error.code === "no-release") return "none";
          throw error;
        }
      }),
    );
  let locked = null;
  const fromLock = await recipes((platform) => {
    locked ??= JSON.parse(JSON.stringify(lockPackage(found, { store: "main" }, CRITERIA).locked));
    return new LockfileSource(new Map([[name, locked]]), String, platform);
  });
  return [fromLock, await recipes(() => ({ find: async () => found }))];
}

test("a lock gives every platform what install would", async () => {
  const keys = fc.subarray([
    "any-any",
    "any-linux",
    "x86_64-any",
    "x86_64-linux",
    "x86_64-linux-musl",
    "x86_64-macos",
    "aarch64-macos",
    "x86_64-windows",
  ]);
  const table = (names, make) => Object.fromEntries(names.map((key) => [key, make(key)]));
  const property = fc.asyncProperty(
    fc.array(fc.tuple(keys, keys), { minLength: 1, maxLength: 3 }),
    async (versions) => {
      const definition = {
        ...{ name: "tool", depends: {}, postInstall: [] },
        releases: versions.map(([assets], major) => ({
          version: `${major}.0.0`,
          addedAt: null,
          assets: table(assets, (key) => ({ url: key, sha256: sha256(key + major) })),
        })),
        installs: versions.map(([, rules], major) => ({
          version: `${major}.0.0`,
          rules: table(rules, (key) => ({ strip: 0, files: { [key]: "" }, extraFiles: {} })),
        })),
      };
      const [fromLock, fromStore] = await bothWays({ definition, origin: { kind: "store", store: "main" } });
      expect(fromLock).toEqual(fromStore);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 300 });
});

test.skipIf(!existsSync(SHARED))(
  "so does a lock of each package in the public store",
  async () => {
    const store = new FolderStore(await testContext(), "main", join(SHARED, "clyde-store"));
    expect(store.names().length).toBeGreaterThan(100);
    for (const name of store.names().filter((name) => name !== "clyde")) {
      const [fromLock, fromStore] = await bothWays(await store.load(name));
      expect(fromLock, name).toEqual(fromStore);
    }
  },
  60_000,
);
