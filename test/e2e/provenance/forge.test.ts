import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { homeWithForge, toolAssets } from "../../support/forge-home.js";
import {
  ATTESTED,
  attest,
  BEACON,
  BEACON_REPOSITORY,
  hasMinisign,
  hasSigstoreSamples,
  ISSUER,
  minisigner,
  packageFor,
  requestsFor,
  sample,
  sigstoreCase,
  withLoopbackTuf,
} from "../../support/signatures.js";
import { sha256 } from "../../support/tarball.js";

const TOKEN = { env: { GITHUB_TOKEN: "secret" } };
const DEMO = `github:${ATTESTED.repository}`;

const written = (home, name = "tool") => parse(readFileSync(join(home.userHome, `${name}.yaml`), "utf8"));

async function tools(home, ...args) {
  const result = await home.clydetools(...args);
  expect(result.exitCode, result.stdout + result.stderr).toBe(0);
  return result;
}

describe.skipIf(!hasSigstoreSamples)("with ../shared/sigstore", () => {
  test("a github: package's attestation is looked for with a token, and then always", async () => {
    const home = withLoopbackTuf(await homeWithForge());
    const zip = sample("github/artifact.zip");
    home.forge.release(ATTESTED.repository, "v1.0.0", { "demo_linux_amd64.zip": zip });
    attest(home, ATTESTED.repository, zip, [
      { bundle: JSON.parse(sample("github/attestation.sigstore.json")) },
    ]);
    home.write("clyde.config.yaml", `packages:\n  ${DEMO}: "*"\n`);
    const lock = () => readFileSync(join(home.userHome, "clyde.lock"), "utf8");

    await home.ok("lock");
    expect(requestsFor(home, /attestations/)).toEqual([]);
    expect(JSON.parse(lock()).format).toBe(1);
    await home.ok("lock", "--upgrade", TOKEN);
    expect(lock()).toContain(ATTESTED.workflow);

    home.forge.release(ATTESTED.repository, "v2.0.0", toolAssets("2.0.0", { platforms: ["linux_amd64"] }));
    expect(await home.fails("lock", "--upgrade")).toContain("2.0.0 has no verified provenance");
    expect(requestsFor(home, /attestations/)).toHaveLength(2);
  });

  test("an attestation that nobody promised, and that is wrong, verifies nothing", async () => {
    const home = withLoopbackTuf(await homeWithForge());
    const assets = toolAssets("1.0.0", { platforms: ["linux_amd64"] });
    home.forge.release("o/tool", "v1.0.0", assets);
    attest(home, "o/tool", Object.values(assets)[0], [
      { bundle: JSON.parse(sample("github/attestation.sigstore.json")) },
    ]);

    await home.fails("install", "github:o/tool", "--set", "provenance=require");
    const { stderr } = await home.ok("install", "github:o/tool", TOKEN);

    expect(stderr).toContain("tool 1.0.0 is not verified");
    expect((await home.json("show", "github:o/tool")).signers).toBeUndefined();
  });

  test("fetch writes a release's Sigstore signature and attestation, and check verifies them", async () => {
    const home = withLoopbackTuf(await homeWithForge());
    const { bundle, artifact } = sigstoreCase("happy-path-v0.3");
    const assets = { tool_linux_amd64: artifact, "tool_linux_amd64.sigstore.json": bundle };
    home.forge.release(BEACON_REPOSITORY, "v1.0.0", assets);
    attest(home, BEACON_REPOSITORY, artifact, [
      { bundle: JSON.parse(sigstoreCase("happy-path-intoto-in-dsse-v3").bundle) },
    ]);
    const rules = "installs: {0.0.0: {any: {files: {.: share/tool/}}}}";
    home.write("tool.yaml", `name: tool\nrepository: https://github.com/${BEACON_REPOSITORY}\n${rules}\n`);

    await tools(home, "fetch", "tool.yaml");
    await tools(home, "check", "tool.yaml");

    expect(written(home).provenance).toEqual([
      {
        kind: "github-attestation",
        repository: BEACON_REPOSITORY,
        signer_workflow: BEACON.slice(19, BEACON.indexOf("@")),
      },
      { kind: "sigstore", bundle: "${url}.sigstore.json", identity: BEACON, issuer: ISSUER },
    ]);
    attest(home, BEACON_REPOSITORY, artifact, []);
    expect(await home.clydetools("check", "tool.yaml")).toMatchObject({ exitCode: 1 });
  });
});

describe.skipIf(!hasMinisign)("with minisign", () => {
  function publish(home, version, signer) {
    const assets = toolAssets(version);
    const sums = Object.entries(assets)
      .map(([name, body]) => `${sha256(body)}  ${name}\n`)
      .join("");
    const list = `tool_${version}_checksums.txt`;
    const signed = signer && { [`${list}.minisig`]: signer.sign(sums), "minisign.pub": signer.publicFile };
    home.forge.release("o/tool", `v${version}`, { ...assets, [list]: sums, ...signed });
    return {
      kind: "minisign",
      signature: "tool_${version}_checksums.txt.minisig",
      key: signer?.key,
      checksums: "tool_${version}_checksums.txt",
    };
  }

  test("new writes the section, and fetch adds only a release that meets it", async () => {
    const [home, signer] = [await homeWithForge(), minisigner()];
    const rule = publish(home, "1.0.0", signer);
    await tools(home, "new", "github:o/tool");
    publish(home, "1.1.0", signer);
    await tools(home, "fetch", "tool.yaml");
    publish(home, "2.0.0", minisigner());

    const { exitCode, stdout, stderr } = await home.clydetools("fetch", "tool.yaml");

    expect([exitCode, stdout + stderr]).toEqual([
      1,
      expect.stringContaining(`expected a signature by minisign key ${signer.key}`),
    ]);
    expect(written(home).provenance).toEqual([rule]);
    expect(Object.keys(written(home).releases)).toEqual(["1.0.0", "1.1.0"]);
    expect((await tools(home, "lint", "tool.yaml")).stdout).not.toContain("warning:");
  });

  test("a project that starts to sign gets the section from that release on", async () => {
    const [home, signer] = [await homeWithForge(), minisigner()];
    publish(home, "1.0.0");
    await tools(home, "new", "github:o/tool");
    const rule = publish(home, "1.1.0", signer);
    await tools(home, "fetch", "tool.yaml");
    publish(home, "1.2.0", signer);
    await tools(home, "fetch", "tool.yaml");

    const { provenance, releases } = written(home);

    expect([provenance, ...Object.values(releases).map((release) => release.provenance)]).toEqual([
      undefined,
      undefined,
      [rule],
      [rule],
    ]);
  });
});

test("lint finds a rule that is faulty or weak, and a release that drops its provenance", async () => {
  const home = await homeWithForge();
  const sigstore = { kind: "sigstore", bundle: "${url}.json", issuer: ISSUER };
  const findingsOf = async (text) => {
    home.write("tool.yaml", text);
    return (await home.clydetools("lint", "tool.yaml")).stdout;
  };
  const fileWith = (...rules) => packageFor("https://example.com/a", "", rules);
  const later = `  2.0.0: {provenance: [], assets: {any: {url: "https://example.com/b", sha256: "${sha256("b")}"}}}\ninstalls:`;

  const findings = await findingsOf(
    fileWith({ kind: "sigstor" }, { ...sigstore, identity_regexp: "(", bundle: "ftp://x/a" }).replace(
      "installs:",
      later,
    ),
  );

  for (const expected of [
    "did you mean `sigstore`",
    "cannot be read",
    "does not start with ^",
    "ftp://x/a",
    "2.0.0 has no provenance",
  ])
    expect(findings).toContain(expected);
});
