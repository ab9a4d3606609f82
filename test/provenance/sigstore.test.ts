import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { verifyBundle } from "../../src/provenance/sigstore/verify-bundle.js";
import { Mismatch, Uncheckable } from "../../src/provenance/subject.js";
import { testContext } from "../support/context.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import {
  ATTESTED,
  BEACON,
  BEACON_REPOSITORY,
  hasSigstoreSamples,
  ISSUER,
  SIGSTORE,
  sample,
  sigstoreCase,
} from "../support/signatures.js";
import { sha256 } from "../support/tarball.js";

const RULE = { kind: "sigstore", bundle: "", identity: BEACON, issuer: ISSUER };
const CASES = hasSigstoreSamples ? readdirSync(join(SIGSTORE, "bundles")) : [];

async function verify({ bundle, artifact, root }, rule = RULE) {
  const context = await testContext({ settings: { sigstore_trusted_root: root, offline: true } });
  return verifyBundle(context, rule, JSON.parse(bundle), {
    sha256: sha256(artifact),
    content: async () => artifact,
  });
}

async function refusal(...args) {
  const error = await verify(...args).then(
    () => expect.unreachable("it was verified"),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(Mismatch);
  return error.message;
}

function edited(given, edit) {
  const bundle = JSON.parse(given.bundle);
  return { ...given, bundle: JSON.stringify(edit(bundle) ?? bundle) };
}

function flipped(base64) {
  const bytes = Buffer.from(base64, "base64");
  bytes[bytes.length - 2] ^= 1;
  return bytes.toString("base64");
}

describe.skipIf(!hasSigstoreSamples)("with ../shared/sigstore", () => {
  test.each(CASES)("%s holds, but not with another file, identity, issuer or signature", async (name) => {
    const given = sigstoreCase(name);
    const spoilt = edited(given, ({ messageSignature, dsseEnvelope }) => {
      if (messageSignature) messageSignature.signature = flipped(messageSignature.signature);
      else dsseEnvelope.signatures[0].sig = flipped(dsseEnvelope.signatures[0].sig);
    });

    expect(await verify(given)).toMatchObject({ identity: BEACON, issuer: ISSUER });
    expect(await refusal({ ...given, artifact: Buffer.from("other") })).toContain(sha256("other"));
    expect(await refusal(given, { ...RULE, identity: `${BEACON}2` })).toContain(BEACON);
    expect(await refusal(given, { ...RULE, issuer: "https://example.com" })).toContain(ISSUER);
    expect(await refusal(spoilt)).toContain("does not hold");
  });

  test("an identity is no pattern and no prefix, while identity_regexp is one", async () => {
    const given = sigstoreCase("happy-path-v0.3");
    const { identity: _, ...rest } = RULE;

    for (const identity of [BEACON.slice(0, -1), BEACON.replace("beacon.yml", "b.*"), ".*"])
      await refusal(given, { ...RULE, identity });
    await verify(given, { ...rest, identityRegexp: "^https://github\\.com/sigstore-conformance/" });
    await refusal(given, { ...rest, identityRegexp: "^https://github\\.com/sigstore/" });
    await verify(given, { ...RULE, repository: BEACON_REPOSITORY });
    await refusal(given, { ...RULE, repository: "other/repository" });
  });

  test("a digest that the bundle only claims does not pass for the file's", async () => {
    const artifact = Buffer.from("other");
    const given = edited({ ...sigstoreCase("happy-path-v0.3"), artifact }, ({ messageSignature }) => {
      messageSignature.messageDigest.digest = Buffer.from(sha256(artifact), "hex").toString("base64");
    });

    expect(await refusal(given)).toContain("does not hold");
  });

  test.each(["happy-path-v0.3", "rekor2-dsse-happy-path"])(
    "%s needs its log entry and its own root",
    async (name) => {
      const given = sigstoreCase(name);
      const unlogged = edited(given, ({ verificationMaterial }) => {
        verificationMaterial.tlogEntries = [];
      });

      expect(await refusal(unlogged)).toContain("trusted root");
      expect(await refusal({ ...given, root: sigstoreCase("intoto-with-custom-trust-root").root })).toContain(
        "trusted root",
      );
    },
  );

  test("a root that has no log accepts a timestamp in its place", async () => {
    const given = edited(sigstoreCase("rekor2-happy-path"), ({ verificationMaterial }) => {
      verificationMaterial.tlogEntries = [];
    });
    const root = writeFile(
      join(scratchFolder(), "root.json"),
      JSON.stringify({ ...JSON.parse(readFileSync(given.root, "utf8")), tlogs: [] }),
    );
    const undated = edited(
      given,
      ({ verificationMaterial }) => void delete verificationMaterial.timestampVerificationData,
    );

    expect(await verify({ ...given, root })).toMatchObject({ identity: BEACON });
    expect(await refusal({ ...undated, root })).toContain("timestamps");
  });

  test("cosign's older bundle is read", async () => {
    const given = edited(sigstoreCase("happy-path-v0.1"), ({ messageSignature, verificationMaterial }) => {
      const [entry] = verificationMaterial.tlogEntries;
      const body = entry.canonicalizedBody;
      return {
        base64Signature: messageSignature.signature,
        cert: JSON.parse(atob(body)).spec.signature.publicKey.content,
        rekorBundle: {
          SignedEntryTimestamp: entry.inclusionPromise.signedEntryTimestamp,
          Payload: {
            body,
            integratedTime: Number(entry.integratedTime),
            logIndex: Number(entry.logIndex),
            logID: Buffer.from(entry.logId.keyId, "base64").toString("hex"),
          },
        },
      };
    });

    expect(await verify(given)).toMatchObject({ identity: BEACON });
    await refusal(edited(given, ({ rekorBundle }) => void rekorBundle.Payload.integratedTime++));
  });

  test("an attestation's source repository, signer and type are separate checks", async () => {
    const given = {
      bundle: sample("github/attestation.sigstore.json"),
      artifact: sample("github/artifact.zip"),
      root: join(SIGSTORE, "trusted_root.json"),
    };
    const rule = { kind: "github-attestation", repository: ATTESTED.repository };

    expect(await verify(given, rule)).toMatchObject({
      repository: `https://github.com/${ATTESTED.repository}`,
    });
    await verify(given, {
      ...rule,
      repository: ATTESTED.repository.toUpperCase(),
      signerWorkflow: ATTESTED.workflow,
    });
    await refusal(given, { ...rule, repository: "github/artifact-attestations-workflows" });
    await refusal(given, { ...rule, signerWorkflow: `${ATTESTED.repository}/.github/workflows/shared.yml` });
    await refusal(given, { ...rule, signerWorkflow: ATTESTED.workflow.slice(0, -1) });
    await refusal(given, { ...rule, predicateType: "https://spdx.dev/Document/v2.3" });
    await refusal(given, { ...rule, kind: "slsa" });
    await refusal(sigstoreCase("happy-path-v0.3"), { ...rule, repository: BEACON_REPOSITORY });
  });

  test("a bare SLSA envelope is never verified, and is refused for another file", async () => {
    const given = edited(sigstoreCase("happy-path-intoto-in-dsse-v3"), ({ dsseEnvelope }) => dsseEnvelope);
    const rule = { kind: "slsa", repository: BEACON_REPOSITORY, mayBeBare: true };

    await expect(verify(given, rule)).rejects.toBeInstanceOf(Uncheckable);
    await refusal({ ...given, artifact: Buffer.from("other") }, rule);
    await refusal(given, { ...rule, mayBeBare: false });
  });

  test("damage anywhere in a bundle is a refusal, not a crash", async () => {
    const given = sigstoreCase("happy-path-v0.3");
    for (const damage of [
      () => [],
      () => "text",
      (bundle) => void delete bundle.messageSignature,
      (bundle) => void Object.assign(bundle.verificationMaterial.certificate, { rawBytes: "AAAA" }),
      (bundle) =>
        void Object.assign(bundle.verificationMaterial.tlogEntries[0], { canonicalizedBody: "AAAA" }),
      (bundle) =>
        void Object.assign(bundle.verificationMaterial, {
          timestampVerificationData: { rfc3161Timestamps: [{ signedTimestamp: "AAAA" }] },
        }),
    ])
      await refusal(edited(given, damage));
  });
});
