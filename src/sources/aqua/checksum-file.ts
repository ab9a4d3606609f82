import { checksumIn } from "../forge/checksums.js";
import { type ChecksumFields, lastSegmentOf } from "./format/entry.js";
import { findPattern } from "./format/pattern.js";

const DIGEST_LENGTHS: Readonly<Record<string, number>> = { sha256: 64, sha512: 128 };
/** Matching is linear, but a pattern's size multiplies it. */
const MAX_LINE = 1024;

/** md5 and sha1 prove nothing. */
export function isStrong(algorithm: string): boolean {
  return Object.hasOwn(DIGEST_LENGTHS, algorithm);
}

/** An asset's digest, in lower case, from the checksum file that its entry describes. */
export function digestIn(text: string, asset: string, fields: ChecksumFields): string | undefined {
  const { file_format: format, pattern, algorithm = "sha256" } = fields;
  const lines = text.split("\n").flatMap((line) => (line.length <= MAX_LINE && line.trim()) || []);
  const candidates =
    format === "regexp" && pattern
      ? lines
          .filter((line) => !pattern.file || findPattern(pattern.file, line, 1) === asset)
          .map((line) => findPattern(pattern.checksum, line, 1))
      : [text.trim(), ...lines.map((line) => digestOnLine(line, asset)), checksumIn(text, asset)];
  const shape = new RegExp(`^[0-9a-f]{${DIGEST_LENGTHS[algorithm]}}$`, "i");
  return candidates.find((candidate) => shape.test(candidate ?? ""))?.toLowerCase();
}

function digestOnLine(line: string, asset: string): string | undefined {
  const [, digest, path = ""] = /^(\S+)[ \t]+\*?(.*)$/.exec(line) ?? [];
  return lastSegmentOf(path) === lastSegmentOf(asset) ? digest : undefined;
}
