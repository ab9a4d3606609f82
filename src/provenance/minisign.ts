import { createHash, createPublicKey, verify } from "node:crypto";
import type { Signer } from "../package/provenance.js";
import { Mismatch, type SignedSubject } from "./subject.js";

// A key and a signature are each two bytes that name the algorithm, eight that name the key, and Ed25519's own bytes.
const HEADER_BYTES = 10;
const KEY_BYTES = HEADER_BYTES + 32;
const SIGNATURE_BYTES = HEADER_BYTES + 64;
const SIGNATURE_FILE = /^untrusted comment: .*\r?\n(\S+)\r?\ntrusted comment: ([^\r\n]*)\r?\n(\S+)\s*$/;

export async function verifyMinisign(key: string, file: Buffer, subject: SignedSubject): Promise<Signer> {
  const keyBytes = Buffer.from(key, "base64");
  if (keyBytes.length !== KEY_BYTES) throw new Mismatch("that this is no minisign key");
  const [, encoded = "", comment = "", commentSignature = ""] =
    SIGNATURE_FILE.exec(file.toString("latin1")) ?? [];
  const bytes = Buffer.from(encoded, "base64");
  const algorithm = bytes.toString("latin1", 0, 2);
  if (bytes.length !== SIGNATURE_BYTES || !["Ed", "ED"].includes(algorithm))
    throw new Mismatch("a file that is no minisign signature");
  if (keyIdOf(bytes) !== keyIdOf(keyBytes))
    throw new Mismatch(`a signature by the key with ID ${keyIdOf(bytes)}, not ${keyIdOf(keyBytes)}`);

  const x = keyBytes.toString("base64url", HEADER_BYTES);
  const publicKey = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
  const signature = bytes.subarray(HEADER_BYTES);
  const content = await subject.content();
  const message = algorithm === "ED" ? createHash("blake2b512").update(content).digest() : content;
  if (!verify(null, message, publicKey, signature))
    throw new Mismatch(`a signature that is not of this file (sha256 ${subject.sha256})`);
  const commented = Buffer.concat([signature, Buffer.from(comment, "latin1")]);
  if (!verify(null, commented, publicKey, Buffer.from(commentSignature, "base64")))
    throw new Mismatch("a signature whose trusted comment was altered");
  return { kind: "minisign", identity: key };
}

/** As minisign prints it. */
function keyIdOf(bytes: Buffer): string {
  return bytes.readBigUInt64LE(2).toString(16).toUpperCase().padStart(16, "0");
}
