import { readFileSync } from "node:fs";
import type { Context } from "../context/context.js";
import { fetchAsset } from "../fetch/fetch-asset.js";
import type { Asset } from "../package/definition/definition.js";
import { describeRule, describeSigner, type ProvenanceRule, type Signer } from "../package/provenance.js";
import { Mismatch, type SignedSubject, Uncheckable } from "../provenance/subject.js";
import { NoAttestation, verifyRule } from "../provenance/verify-rule.js";
import { ClydeError } from "../system/error.js";
import { publicUrl } from "../system/public-url.js";
import { sha256Of } from "../system/sha256.js";
import type { Verifiable, VerifyOptions } from "./verify-release.js";

export interface Findings {
  signers: Signer[];
  /** Why each rule that gave no signer, and yet does not refuse the asset, did not. */
  unchecked: string[];
}

/** Checks each of the release's rules, and throws at the first that does not hold. */
export async function findSigners(
  context: Context,
  release: Verifiable & { asset: Asset },
  { file, reuse }: VerifyOptions,
): Promise<Findings> {
  const { settings, derived } = context;
  const { name, version, asset, provenance = [], predecessor } = release;
  const isHeld = predecessor?.signers.some(({ kind }) => kind === "github-attestation") === true;
  const isNeeded = settings.provenance === "require" || (isHeld && predecessor?.sha256 !== asset.sha256);
  const memo = `signers-${sha256Of(JSON.stringify([asset.sha256, provenance])).slice(0, 32)}`;
  const earlier = derived.read<Findings>(memo, settings.sigstore_trusted_root);
  if (earlier && (reuse || settings.offline) && (earlier.signers.length > 0 || !isNeeded)) return earlier;

  const subject: SignedSubject = {
    sha256: asset.sha256,
    content: async () => readFileSync(file ?? (await fetchAsset(context, asset, `${name} ${version}`))),
  };
  const findings: Findings = { signers: [], unchecked: [] };
  for (const rule of provenance) {
    const isOptional = rule.kind === "github-attestation" && rule.optional === true;
    if (isOptional && !isNeeded && (reuse || !(await isFreeToAsk(context, rule.repository)))) continue;
    try {
      const signer = await verifyRule(context, rule, subject, async (repository, sha256) =>
        (await import("../sources/attestations.js")).attestationsOf(context, repository, sha256),
      );
      context.report({
        type: "detail",
        message: `${name} ${version} is signed by ${describeSigner(signer)}`,
      });
      findings.signers.push(signer);
    } catch (error) {
      context.signal?.throwIfAborted();
      if (error instanceof Uncheckable) findings.unchecked.push(`clyde cannot check ${error.message}`);
      else if (!isOptional) throw error instanceof Mismatch ? refusal(rule, asset, error) : error;
      // Whoever could spoil an attestation that nobody promised could as well remove it.
      else if (error instanceof Mismatch) {
        if (!(error instanceof NoAttestation)) findings.unchecked.push(`its attestation is ${error.message}`);
      } else if (error instanceof ClydeError && !isNeeded) findings.unchecked.push(error.message);
      else throw error;
    }
  }
  if (findings.signers.length + findings.unchecked.length > 0)
    derived.write(memo, settings.sigstore_trusted_root, findings);
  return findings;
}

/** The anonymous quota is too small to spend on an attestation that may not exist. */
async function isFreeToAsk(context: Context, repository: string): Promise<boolean> {
  const { hasToken } = await import("../sources/forge/client.js");
  const { parseForgeProject } = await import("../sources/forge/project.js");
  return (
    !context.settings.offline &&
    hasToken(context, parseForgeProject(`github:${repository}`, context.host.env))
  );
}

function refusal(rule: ProvenanceRule, { url }: Asset, { message: found }: Mismatch): ClydeError {
  const signed = rule.checksums ? `, on ${publicUrl(rule.checksums)}` : "";
  const message = `the provenance of ${publicUrl(url)} does not hold\n  expected ${describeRule(rule)}${signed}\n  found    ${found}`;
  return new ClydeError("provenance", message, {
    hint:
      rule.kind === "unknown"
        ? "use a newer clyde, or correct the kind in the package file"
        : "do not use this release until you know why; run `clyde update`, and if that does not help, tell the package's maintainer",
  });
}
