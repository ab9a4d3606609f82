import type { Bundle } from "@sigstore/bundle";
import { X509Certificate } from "@sigstore/core";
import { Mismatch } from "../subject.js";

/** Fulcio's extensions are numbered under this. */
const FULCIO = "1.3.6.1.4.1.57264.1";

/** What a certificate says of its holder. It is true only once the bundle is verified. */
export interface Holder {
  identity: string;
  issuer: string;
  /** The URL of the repository that was built, and the ref that it was built at. */
  repository: string | undefined;
  ref: string | undefined;
}

export function certificateOf({ verificationMaterial: { content } }: Bundle): X509Certificate {
  if (content.$case === "publicKey") throw new Mismatch("a signature by a bare key, which has no identity");
  const leaf =
    content.$case === "certificate" ? content.certificate : content.x509CertificateChain.certificates[0];
  return X509Certificate.parse(Buffer.from(leaf?.rawBytes ?? []));
}

export function holderOf(certificate: X509Certificate): Holder {
  // The first six extensions hold plain text. Those that replace them hold it in DER.
  const plain = (number: number) => certificate.extension(`${FULCIO}.${number}`)?.value.toString();
  const encoded = (number: number) =>
    certificate.extension(`${FULCIO}.${number}`)?.valueObj.subs[0]?.value.toString();
  return {
    identity: certificate.subjectAltName ?? "",
    issuer: encoded(8) ?? plain(1) ?? "",
    repository: encoded(12) ?? (plain(5) && `https://github.com/${plain(5)}`),
    ref: encoded(14) ?? plain(6),
  };
}
