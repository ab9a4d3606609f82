import { expect, test } from "vitest";
import { keepsSigners, ruleForAsset } from "../../src/package/provenance.js";
import { admitsHolder } from "../../src/provenance/sigstore/policy.js";
import { ISSUER } from "../support/signatures.js";

const WORKFLOW = "https://github.com/o/r/.github/workflows/release.yml";
const at = (ref, fields = {}) => ({
  kind: "sigstore",
  identity: `${WORKFLOW}@${ref}`,
  issuer: ISSUER,
  repository: "https://github.com/o/r",
  ...fields,
});
const TAGGED = at("refs/tags/v1.0.0");

test.each([
  ["a new tag", TAGGED, at("refs/tags/cli/v2.0.0-rc.1"), true],
  ["a new commit of a shared workflow", at("a".repeat(40)), at("b".repeat(40)), true],
  ["the next release branch", at("refs/heads/release-1.9"), at("refs/heads/release-1.10"), true],
  ["another kind of signature", TAGGED, at("refs/tags/v2", { kind: "github-attestation" }), true],
  ["a branch in place of a tag", TAGGED, at("refs/heads/main"), false],
  ["another branch", at("refs/heads/main"), at("refs/heads/patch"), false],
  ["another workflow", TAGGED, { ...TAGGED, identity: TAGGED.identity.replace("release", "test") }, false],
  ["another issuer", TAGGED, { ...TAGGED, issuer: "https://example.com" }, false],
  ["another user of a shared workflow", TAGGED, { ...TAGGED, repository: "https://github.com/x/r" }, false],
  [
    "the same name at another mail host",
    { identity: "me@example.com" },
    { identity: "me@example.org" },
    false,
  ],
])("is it the same signer with %s?", (_, before, after, expected) => {
  expect(keepsSigners([before], [after])).toBe(expected);
});

test("a signer may be added, but none dropped", () => {
  const key = { kind: "minisign", identity: "RW" };

  expect(keepsSigners([key], [TAGGED, key])).toBe(true);
  expect(keepsSigners([TAGGED, key], [key])).toBe(false);
});

test("variables stay text in a pattern, and a relative URL lies beside the asset", () => {
  const rule = {
    kind: "sigstore",
    bundle: "${url}.json",
    checksums: "SUMS-${version}",
    identityRegexp: "@v${version}$",
  };

  expect(ruleForAsset(rule, "https://example.com/v1/$&.zip", "1.0.0+a")).toEqual({
    kind: "sigstore",
    bundle: "https://example.com/v1/$&.zip.json",
    checksums: "https://example.com/v1/SUMS-1.0.0+a",
    identityRegexp: "@v1\\.0\\.0\\+a$",
  });
});

test("SLSA provenance must come from a release of the SLSA generator, for that repository and tag", () => {
  const builder =
    "https://github.com/slsa-framework/slsa-github-generator/.github/workflows/generator_generic_slsa3.yml";
  const holder = { ...TAGGED, identity: `${builder}@refs/tags/v2.1.0`, ref: "refs/tags/v1.0.0" };
  const admits = (fields) =>
    admitsHolder({ kind: "slsa", repository: "o/r", tag: "v1.0.0" }, { ...holder, ...fields });

  expect(admits({})).toBe(true);
  expect(admits({ identity: `${builder}@refs/heads/main` })).toBe(false);
  expect(admits({ ref: "refs/tags/v0.9.0" })).toBe(false);
  expect(admits({ repository: "https://github.com/o/other" })).toBe(false);
});
