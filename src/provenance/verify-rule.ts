import type { Context } from "../context/context.js";
import type { ProvenanceRule, Signer } from "../package/provenance.js";
import { sha256Of } from "../system/sha256.js";
import { requireListed } from "./checksum-file.js";
import { fetchEvidence } from "./fetch-evidence.js";
import { verifyMinisign } from "./minisign.js";
import { firstThatHolds, Mismatch, type SignedSubject, Uncheckable } from "./subject.js";

/** The bundles that a repository on GitHub has for a digest. */
export type AttestationLookup = (repository: string, sha256: string) => Promise<unknown[]>;

/** Who signed the asset as the rule demands. Throws a `Mismatch` or `Uncheckable` if nobody can be said to have. */
export async function verifyRule(
  context: Context,
  rule: ProvenanceRule,
  asset: SignedSubject,
  attestationsOf: AttestationLookup,
): Promise<Signer> {
  if (rule.kind === "unknown") throw new Mismatch("no way to check that");
  if (rule.kind === "unverifiable") throw new Uncheckable(rule.form);
  const list = rule.checksums === undefined ? undefined : await fetchEvidence(context, rule.checksums);
  const subject = list ? { sha256: sha256Of(list), content: async () => list } : asset;
  let signer: Signer;
  if (rule.kind === "minisign") {
    signer = await verifyMinisign(rule.key, await fetchEvidence(context, rule.signature), subject);
  } else {
    const documents =
      rule.kind === "github-attestation"
        ? await attestationsOf(rule.repository, subject.sha256)
        : (await import("./sigstore/read-bundles.js")).documentsIn(await fetchEvidence(context, rule.bundle));
    if (documents.length === 0) throw new NoAttestation(`no attestation for sha256 ${subject.sha256}`);
    const { verifyBundle } = await import("./sigstore/verify-bundle.js");
    signer = await firstThatHolds(documents, (document) => verifyBundle(context, rule, document, subject));
  }
  if (list) await requireListed(list, asset);
  return signer;
}

export class NoAttestation extends Mismatch {}
