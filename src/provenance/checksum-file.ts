import { createHash } from "node:crypto";
import { encodingOf } from "../system/text-file.js";
import { Mismatch, type SignedSubject, Uncheckable } from "./subject.js";

/** A signed checksum file vouches for an asset whose digest it holds, under whatever name. */
export async function requireListed(file: Buffer, asset: SignedSubject): Promise<void> {
  const text = new TextDecoder(encodingOf(file)).decode(file).toLowerCase();
  const digests: string[] = text.match(/[0-9a-f]{32,}/g) ?? [];
  const hasLength = (length: number): boolean => digests.some((digest) => digest.length === length);
  if (digests.includes(asset.sha256)) return;
  if (hasLength(128)) {
    const content = await asset.content();
    if (digests.includes(createHash("sha512").update(content).digest("hex"))) return;
  } else if (digests.length > 0 && !hasLength(64)) {
    throw new Uncheckable("a signed checksum file with neither sha256 nor sha512");
  }
  throw new Mismatch(`a signed checksum file that does not list this file (sha256 ${asset.sha256})`);
}
