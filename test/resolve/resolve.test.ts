import { expect, test } from "vitest";
import { parsePlatform } from "../../src/package/platform/platform.js";
import { resolveClaims } from "../../src/resolve/resolve.js";

const CONDITIONS = { platform: parsePlatform("x86_64-linux"), cooldownDays: 0, now: new Date() };
const listed = (file, fields) => ({
  claimant: { by: "manifest", file },
  name: "cli",
  requirement: "*",
  ...fields,
});

test.each([
  [
    "conflict",
    { source: { kind: "forge", project: "github:one/cli" } },
    { source: { kind: "forge", project: "github:two/cli" } },
  ],
  ["dependency", { requirement: "^1" }, { requirement: ">=2.1" }],
])("claims that exclude each other are a %s, and no source is asked", async (code, first, second) => {
  const asked = [];
  const sources = { find: async (name) => asked.push(name) };
  const claims = [listed("a", first), listed("b", second)];

  await expect(
    resolveClaims({ ...CONDITIONS, claims, move: new Set(["cli"]), sources }),
  ).rejects.toMatchObject({ code });

  expect(asked).toEqual([]);
});
