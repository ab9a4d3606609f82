import type { Bundle } from "@sigstore/bundle";
import { crypto, dsse } from "@sigstore/core";
import { HashAlgorithm } from "@sigstore/protobuf-specs";
import { type SignedEntity, toSignedEntity } from "@sigstore/verify";
import type { Context } from "../../context/context.js";
import { describeSigner, type Signer } from "../../package/provenance.js";
import { messageOf } from "../../system/error.js";
import { Mismatch, type SignedSubject, Uncheckable } from "../subject.js";
import { certificateOf, holderOf } from "./certificate.js";
import { admitsHolder, admitsPredicate, type SigstoreRule } from "./policy.js";
import { barePayloadOf, bundleOf } from "./read-bundles.js";
import { IN_TOTO, predicateTypeOf } from "./statement.js";
import { requireTrusted } from "./trusted-root.js";

/** What a bundle claims is checked before whether it is true, so that a wrong one costs no download and no refresh. */
export async function verifyBundle(
  context: Context,
  rule: SigstoreRule,
  document: unknown,
  subject: SignedSubject,
): Promise<Signer> {
  const payload = rule.kind === "slsa" && rule.mayBeBare && barePayloadOf(document);
  if (payload) {
    predicateTypeOf(payload, subject);
    throw new Uncheckable("SLSA provenance that comes without its entry in the transparency log");
  }
  const bundle = bundleOf(document);
  const certificate = readable(() => certificateOf(bundle));
  const holder = readable(() => holderOf(certificate));
  const { identity, issuer, repository, ref } = holder;
  const signer = { kind: rule.kind, identity, issuer, ...(repository && { repository }) };
  if (!admitsHolder(rule, holder))
    throw new Mismatch(`a signature by ${describeSigner(signer)}${rule.kind === "slsa" ? ` at ${ref}` : ""}`);

  const entity = await entityOf(bundle, rule, subject);
  if (!readable(() => entity.signature.verifySignature(crypto.createPublicKey(certificate.publicKey))))
    throw new Mismatch(`a signature that does not hold for this file (sha256 ${subject.sha256})`);
  await requireTrusted(context, entity);
  return signer;
}

async function entityOf(bundle: Bundle, rule: SigstoreRule, subject: SignedSubject): Promise<SignedEntity> {
  const { content } = bundle;
  if (content.$case === "messageSignature") {
    if (!admitsPredicate(rule, undefined)) throw new Mismatch("a plain signature, which attests nothing");
    const { algorithm, digest } = content.messageSignature.messageDigest;
    const signed = digest.toString("hex");
    if (algorithm === HashAlgorithm.SHA2_256 && signed !== subject.sha256)
      throw new Mismatch(`a signature of sha256 ${signed}, not of this file (sha256 ${subject.sha256})`);
    const artifact = await subject.content();
    return readable(() => toSignedEntity(bundle, artifact));
  }
  const { payloadType, payload } = content.dsseEnvelope;
  if (payloadType !== IN_TOTO) throw new Mismatch(`a signed message of the type ${payloadType}`);
  const type = predicateTypeOf(payload, subject);
  if (!admitsPredicate(rule, type)) throw new Mismatch(`a statement of the type ${type}`);
  const entity = readable(() => toSignedEntity(bundle));
  if (
    !bundle.verificationMaterial.tlogEntries.some(({ kindVersion }) => kindVersion?.kind === "hashedrekord")
  )
    return entity;
  // Rekor 2 logs an envelope as a plain signature of its encoding, which the library does not expect.
  const encoding = dsse.preAuthEncoding(payloadType, payload);
  const messageDigest = { algorithm: HashAlgorithm.SHA2_256, digest: crypto.digest("sha256", encoding) };
  const messageSignature = { messageDigest, signature: entity.signature.signature };
  return toSignedEntity({ ...bundle, content: { $case: "messageSignature", messageSignature } }, encoding);
}

/** The library's parsers throw errors of any class at damaged input. */
function readable<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Mismatch ? error : new Mismatch(`a damaged Sigstore bundle: ${messageOf(error)}`);
  }
}
