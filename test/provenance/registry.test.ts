import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { parsePlatform } from "../../src/package/platform/platform.js";
import { identityPattern } from "../../src/provenance/sigstore/identity-pattern.js";
import { downloadOf } from "../../src/sources/aqua/format/download.js";
import { fullNameOf } from "../../src/sources/aqua/format/entry.js";
import { entryAt } from "../../src/sources/aqua/format/overrides.js";
import { parseEntries } from "../../src/sources/aqua/format/parse-entry.js";
import { splitRegistry } from "../../src/sources/aqua/format/split-registry.js";
import { registryProvenance } from "../../src/sources/aqua/provenance.js";
import { SHARED } from "../support/scratch.js";

const FOLDER = join(SHARED, "aqua");
const PLATFORMS = ["x86_64", "aarch64"].flatMap((arch) =>
  ["linux", "macos", "windows"].map((os) => `${arch}-${os}`),
);
const AQUA_NAMES = { sigstore: "cosign", "github-attestation": "github_artifact_attestations" };

describe.skipIf(!existsSync(FOLDER))("the public aqua registry, in ../shared", { timeout: 120_000 }, () => {
  const entries = new Map();
  beforeAll(() => {
    for (const { text } of splitRegistry(readFileSync(join(FOLDER, "registry.yaml"), "utf8"))) {
      if (!/cosign:|slsa_provenance:|minisign:|github_artifact_attestations:/.test(text)) continue;
      for (const entry of parseEntries(text, "registry.yaml", 1000)) entries.set(fullNameOf(entry), entry);
    }
  }, 120_000);

  function rulesOf(name, tag, platform, vars) {
    const download = downloadOf(entryAt(entries.get(name), tag), tag, parsePlatform(platform), vars);
    return (typeof download === "object" && registryProvenance(download)) || [];
  }

  test("we find what aqua finds, for every answer", () => {
    const rows = gunzipSync(readFileSync(join(FOLDER, "resolutions.jsonl.gz")))
      .toString()
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const nameOf = ({ kind, form }) =>
      form ? /cosign|minisign|slsa|$/.exec(form.toLowerCase())[0] : (AQUA_NAMES[kind] ?? kind);

    const differing = rows.filter(({ package: name, tag, platform, vars, provenance = [] }) => {
      const rules = entries.has(name) ? rulesOf(name, tag, platform, vars) : [];
      for (const { identityRegexp } of rules) if (identityRegexp) identityPattern(identityRegexp);
      return String([...new Set(rules.map(nameOf))].sort()) !== String(provenance);
    });

    expect(rows.filter(({ provenance }) => provenance?.length).length).toBeGreaterThan(1000);
    expect(differing.slice(0, 5)).toEqual([]);
  });

  test("a signed checksum file is verified in place of the asset", () => {
    const release = "https://github.com/version-fox/vfox/releases/download/v99.0.0";

    expect(rulesOf("version-fox/vfox", "v99.0.0", "x86_64-linux")).toContainEqual({
      kind: "sigstore",
      bundle: `${release}/checksums.txt.sigstore.json`,
      checksums: `${release}/checksums.txt`,
      identityRegexp: expect.stringContaining("@refs/tags/\\Qv99.0.0\\E$"),
      issuer: "https://token.actions.githubusercontent.com",
    });
  });

  test("the forms at each package's newest tag are as docs/concepts/provenance.md counts them", () => {
    const counts = {};
    for (const [name, entry] of entries) {
      const newest = entry.version_overrides?.at(-1);
      const tag = `${newest?.version_prefix ?? entry.version_prefix ?? ""}v9999.0.0`;
      const rules = PLATFORMS.flatMap((platform) => rulesOf(name, tag, platform));
      const kinds = new Set(rules.map(({ kind }) => kind).filter((kind) => kind !== "unverifiable"));
      const verdict =
        kinds.size === 0 ? "none" : kinds.size === 1 && kinds.has("slsa") ? "depends" : "verifiable";
      for (const key of new Set(rules.flatMap(({ kind, form }) => ["all", verdict, form ?? kind])))
        counts[key] = (counts[key] ?? 0) + 1;
    }

    expect(counts).toMatchInlineSnapshot(`
      {
        "a cosign signature by a key that must be downloaded": 14,
        "a cosign signature that comes without its entry in the transparency log": 75,
        "all": 265,
        "depends": 44,
        "github-attestation": 117,
        "minisign": 7,
        "none": 58,
        "sigstore": 63,
        "slsa": 61,
        "verifiable": 163,
      }
    `);
  });
});
