import { type Bundle, bundleFromJSON } from "@sigstore/bundle";
import { pem } from "@sigstore/core";
import * as v from "valibot";
import { messageOf } from "../../system/error.js";
import { Mismatch } from "../subject.js";

/** What `cosign sign-blob --bundle` wrote before cosign 3. */
const cosignBundle = v.object({
  base64Signature: v.string(),
  cert: v.string(),
  rekorBundle: v.object({
    SignedEntryTimestamp: v.string(),
    Payload: v.object({
      body: v.string(),
      integratedTime: v.number(),
      logIndex: v.number(),
      logID: v.string(),
    }),
  }),
});

const bareEnvelope = v.object({
  payloadType: v.string(),
  payload: v.string(),
  signatures: v.array(v.unknown()),
});

/** The JSON values of a file that holds one, or one a line. */
export function documentsIn(file: Buffer): unknown[] {
  const text = file.toString("utf8").trim();
  for (const parts of [[text], text.split(/\s*\n\s*/)]) {
    try {
      return parts.map((part) => JSON.parse(part));
    } catch {
      // It has the other form, or neither.
    }
  }
  throw new Mismatch("a file that is no Sigstore bundle: it is not JSON");
}

/** The payload of an envelope that comes without its entry in the transparency log, as older SLSA builders wrote it. */
export function barePayloadOf(document: unknown): Buffer | undefined {
  return v.is(bareEnvelope, document) ? Buffer.from(document.payload, "base64") : undefined;
}

export function bundleOf(document: unknown): Bundle {
  try {
    return bundleFromJSON(v.is(cosignBundle, document) ? fromCosign(document) : document);
  } catch (error) {
    throw new Mismatch(`a file that is no Sigstore bundle: ${messageOf(error)}`);
  }
}

function fromCosign({ base64Signature, cert, rekorBundle }: v.InferOutput<typeof cosignBundle>): unknown {
  const { body, integratedTime, logIndex, logID } = rekorBundle.Payload;
  const { kind, apiVersion, spec } = JSON.parse(Buffer.from(body, "base64").toString());
  const base64 = (hex: string): string => Buffer.from(hex, "hex").toString("base64");
  const rawBytes = pem.toDER(Buffer.from(cert, "base64").toString()).toString("base64");
  const entry = {
    ...{ logIndex, integratedTime, canonicalizedBody: body },
    logId: { keyId: base64(logID) },
    kindVersion: { kind, version: apiVersion },
    inclusionPromise: { signedEntryTimestamp: rekorBundle.SignedEntryTimestamp },
  };
  return {
    mediaType: "application/vnd.dev.sigstore.bundle+json;version=0.1",
    verificationMaterial: { x509CertificateChain: { certificates: [{ rawBytes }] }, tlogEntries: [entry] },
    messageSignature: {
      messageDigest: { algorithm: "SHA2_256", digest: base64(spec.data.hash.value) },
      signature: base64Signature,
    },
  };
}
