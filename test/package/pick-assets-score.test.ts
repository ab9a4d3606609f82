import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { parsePackage } from "../../src/package/definition/parse-package.js";
import { pickAssets } from "../../src/package/platform/pick-assets.js";
import { SHARED } from "../support/scratch.js";

const STORE = join(SHARED, "clyde-store");

/** Every disagreement with the store, by package, with its reason. docs/concepts/forges.md has the same table. */
const EXPLAINED = {
  "bitwarden-cli": [3, "older names that its fetcher no longer includes"],
  ch: [1, "a placeholder URL"],
  dive: [1, "a placeholder URL"],
  dust: [1, "a placeholder URL"],
  presenterm: [1, "a placeholder URL"],
  gh: [1, "a macOS installer"],
  gritql: [7, "Node add-ons, not programs"],
  gitui: [3, "one Mac name for either CPU, and a 64-bit build filed under x86"],
  "git-filter-repo": [4, "a source archive that happens to hold a script"],
  icoutils: [1, "no system in the name"],
  sqlite: [1, "no platform in the name"],
};

describe.skipIf(!existsSync(STORE))("asset picking on the public store", () => {
  const disagreements = [];
  let total = 0;

  beforeAll(() => {
    for (const file of readdirSync(STORE, { recursive: true }).filter((path) => path.endsWith(".yaml"))) {
      const { name, fetcher, releases } = parsePackage(readFileSync(join(STORE, file), "utf8"), file, 1000);
      for (const { assets } of releases) {
        const answers = Object.entries(assets).map(([key, { url }]) => [
          key,
          decodeURIComponent(url.split("/").at(-1)),
        ]);
        const files = [...new Set(answers.map(([, asset]) => asset))].map((asset) => ({ name: asset }));
        const picks = pickAssets(files, {
          name,
          arch: fetcher.arch,
          os: fetcher.os,
          include: fetcher.include,
        });
        total += answers.length;
        for (const [key, asset] of answers) {
          if (picks[key]?.asset.name !== asset || picks[key].rivals.length > 0)
            disagreements.push({ name, key, asset });
        }
      }
    }
  });

  test("agrees on at least 99% of the names", () => {
    console.log(`asset picking agrees on ${total - disagreements.length} of ${total} names`);
    expect(total).toBeGreaterThan(17_000);
    expect(1 - disagreements.length / total).toBeGreaterThanOrEqual(0.99);
  });

  test("disagrees only where the reason is known", () => {
    const counts = {};
    for (const { name } of disagreements) counts[name] = (counts[name] ?? 0) + 1;
    const expected = Object.fromEntries(Object.entries(EXPLAINED).map(([name, [count]]) => [name, count]));
    expect(counts, disagreements.map(({ key, asset }) => `${key} ${asset}`).join("\n")).toEqual(expected);
  });
});
