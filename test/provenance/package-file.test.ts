import { expect, test } from "vitest";
import { provenanceOf } from "../../src/package/definition/definition.js";
import { parsePackage } from "../../src/package/definition/parse-package.js";

const ASSET = "url: 'https://example.com/a', sha256: a";
const parse = (text) => parsePackage(`name: tool\n${text}\n`, "tool.yaml", 100);
const attestation = (repository) => `[{kind: github-attestation, repository: ${repository}}]`;

test("the innermost section counts, and an empty one exempts", () => {
  const definition = parse(`provenance: ${attestation("o/package")}
releases:
  1.0.0: {any: {${ASSET}}}
  2.0.0: {provenance: [], assets: {any: {${ASSET}}}}
  3.0.0: {provenance: ${attestation("o/release")}, assets: {any: {${ASSET}}}}
  4.0.0: {provenance: [], assets: {any: {${ASSET}, provenance: ${attestation("o/asset")}}}}`);

  expect(
    definition.releases.map((release) =>
      provenanceOf(definition, release, release.assets["any-any"]).map(({ repository }) => repository),
    ),
  ).toEqual([["o/package"], [], ["o/release"], ["o/asset"]]);
});

test.each([
  ["provenance: {kind: minisign}", "provenance: must be a list"],
  ["provenance: [minisign]", "provenance.0: must be a mapping with a kind"],
  ["provenance: [{repository: o/r}]", "provenance.0.kind: is missing"],
  ["provenance: [{kind: github-attestation}]", "repository: is missing"],
  [
    "provenance: [{kind: github-attestation, repository: o/r, signer_worklow: x}]",
    "signer_worklow: is no key",
  ],
  ["provenance: [{kind: github-attestation, repository: o/r, optional: true}]", "optional: is no key"],
  ["provenance: [{kind: github-attestation, repository: o/r, signer_workflow: }]", "signer_workflow: must"],
  ["provenance: [{kind: github-attestation, repository: o/..}]", "must be OWNER/REPO"],
  ["provenance: [{kind: sigstore, bundle: b, issuer: i}]", "either identity or identity_regexp"],
  [
    "provenance: [{kind: sigstore, bundle: b, issuer: i, identity: a, identity_regexp: a}]",
    "either identity",
  ],
  ["provenance: [{kind: sigstore, bundle: b, issuer: i, identity_regexp: ''}]", "must not be empty"],
  ["provenance: [{kind: sigstore, bundle: '${URL}', issuer: i, identity: a}]", "only the variables"],
  ["provenance: [{kind: minisign, signature: s, key: RWshort}]", "must be a minisign public key"],
  [`releases: {1.0.0: {provenance: ${attestation("o/r")}, any: {${ASSET}}}}`, "under `assets:`"],
  [
    `releases: {1.0.0: {provenance: [{kind: minisign}], assets: {any: {${ASSET}}}}}`,
    "1.0.0.provenance.0.signature",
  ],
])("%s is refused", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("a package file cannot claim the kind that only warns", () => {
  expect(parse("provenance: [{kind: unverifiable, form: x}]").provenance).toEqual([
    { kind: "unknown", name: "unverifiable" },
  ]);
});
