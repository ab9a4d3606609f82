import { expect, test } from "vitest";
import { toolAssets } from "../../support/forge-home.js";
import { homeWithRegistry, toolEntry } from "../../support/registry-home.js";
import {
  BEACON,
  hasMinisign,
  hasSigstoreSamples,
  ISSUER,
  minisigner,
  sigstoreCase,
} from "../../support/signatures.js";
import { sha256 } from "../../support/tarball.js";

// These homes mirror every https address to their own server, Sigstore's included.

const inRelease = (asset) => ({ type: "github_release", asset });

test("a form that cannot be verified installs with a warning and no signer, unless provenance is required", async () => {
  const opts = ["--signature", "https://example.com/a.sig", "--certificate", "https://example.com/a.pem"];
  const home = await homeWithRegistry([toolEntry("o/tool", { cosign: { opts } })]);
  home.forge.release("o/tool", "v1.0.0", toolAssets("1.0.0"));

  expect(await home.fails("install", "tool", "--set", "provenance=require")).toContain(
    "cannot check a cosign",
  );
  expect((await home.ok("install", "tool")).stderr).toContain("tool 1.0.0 is not verified");
  expect((await home.ok("show", "tool")).stdout).toContain("Provenance: not verified");
  expect((await home.json("show", "tool")).signers).toBeUndefined();
});

test.skipIf(!hasMinisign)("a signed checksum file outweighs the forge's digest, in a lock too", async () => {
  const signer = minisigner();
  const minisign = { ...inRelease("SUMS.minisig"), public_key: signer.key };
  const home = await homeWithRegistry([
    toolEntry("o/tool", { checksum: { ...inRelease("SUMS"), algorithm: "sha256", minisign } }),
  ]);
  const sumsOf = (assets) =>
    Object.entries(assets)
      .map(([name, body]) => `${sha256(body)}  ${name}\n`)
      .join("");
  const publish = (version, signed) => {
    const assets = toolAssets(version);
    home.forge.release("o/tool", `v${version}`, {
      ...assets,
      SUMS: sumsOf(assets),
      "SUMS.minisig": signer.sign(sumsOf(toolAssets(signed))),
    });
  };
  home.write("clyde.config.yaml", "packages: {tool: '*'}\n");
  publish("1.0.0", "1.0.0");

  await home.ok("lock");
  expect(home.forge.downloads.filter((name) => name.endsWith(".tar.gz"))).toEqual([]);
  await home.ok("sync");
  publish("1.1.0", "1.0.0");

  expect((await home.json("show", "tool")).signers).toEqual([{ kind: "minisign", identity: signer.key }]);
  expect(await home.fails("lock", "--upgrade")).toContain("not of this file");
  expect(await home.fails("install", "tool@1.1")).toContain("not of this file");
});

test.skipIf(!hasSigstoreSamples)("cosign's options say who must have signed the bundle", async () => {
  const { bundle, artifact } = sigstoreCase("happy-path-v0.3");
  const entryFor = (identity) => {
    const opts = [
      "--certificate-identity-regexp",
      `^\\Q${identity}\\E$`,
      `--certificate-oidc-issuer=${ISSUER}`,
    ];
    const cosign = { opts, bundle: inRelease("{{.Asset}}.bundle") };
    return toolEntry("o/tool", { asset: "tool", format: "raw", files: [{ name: "tool" }], cosign });
  };
  const home = await homeWithRegistry([entryFor("https://example.com/{{.Version}}")]);
  home.forge.release("o/tool", "v1.0.0", { tool: artifact, "tool.bundle": bundle });

  expect(await home.fails("download", "tool")).toContain("https://example.com/v1.0.0");
  home.publishEntries([entryFor(BEACON)]);
  await home.ok("update");
  await home.ok("download", "tool", "--set", "provenance=require");
});
