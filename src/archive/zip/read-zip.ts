import type { File } from "unzipper";
import { crc32 } from "../compression/crc32.js";
import { type Compression, decompress } from "../compression/decompress.js";
import { inflateAtOnce } from "../compression/inflate.js";
import { cannotUnpack, damaged } from "../failures.js";
import { CHUNK_SIZE, type FileRange } from "../file-range.js";
import type { Chunks, Reading } from "../reading.js";
import { describeMember } from "./describe-member.js";
import { findDirectory, SIGNATURES, SIZES } from "./find-directory.js";
import { listMembers } from "./list-members.js";

const STORED = 0;
const METHODS: Readonly<Record<number, Compression>> = {
  8: "deflate",
  9: "deflate64",
  12: "bzip2",
  93: "zstd",
  95: "xz",
};
const OTHER_METHODS: Readonly<Record<number, string>> = { 1: "Shrink", 6: "Implode", 14: "LZMA", 98: "PPMd" };
const ENCRYPTED_FLAG = 1;
const MAX_LINK_SIZE = 0xffff;
/** Below this, setting up a stream costs more than the thread pool saves. */
const SMALL_MEMBER_SIZE = 256 << 10;

/** Reads a zip by its central directory. A member that nobody wants is counted but never decoded. */
export async function readZip(file: FileRange, reading: Reading): Promise<void> {
  const { budget, visit } = reading;
  const place = findDirectory(file);
  if (!place) throw damaged("the zip is truncated, or its directory is corrupt");
  const zip = file.slice(place.shift);
  for await (const member of listMembers(place, budget)) {
    const { record } = member;
    const { kind, path, mode, modified } = describeMember(member);
    budget.addContent(record.uncompressedSize);
    if (kind === "folder") visit({ kind, path });
    else if (kind === "symlink") {
      if (record.uncompressedSize > MAX_LINK_SIZE) throw damaged(`the link "${path}" is too long`);
      const parts: Buffer[] = [];
      await readMember(zip, record, path, reading, (part) => parts.push(Buffer.from(part)));
      visit({ kind, path, target: Buffer.concat(parts).toString("utf8") });
    } else {
      const sink = visit({ kind, path, mode, modified });
      if (sink) await readMember(zip, record, path, reading, (part) => sink.write(part));
      sink?.end();
    }
    await budget.giveWay();
  }
}

async function readMember(
  zip: FileRange,
  record: File,
  path: string,
  reading: Reading,
  receive: (part: Buffer) => void,
): Promise<void> {
  if (record.flags & ENCRYPTED_FLAG) throw cannotUnpack(`"${path}" in the zip is encrypted`);
  let [size, checksum] = [0, 0];
  for await (const part of decoded(dataOf(zip, record, path), record, path, reading)) {
    size += part.length;
    // The limit on unpacked size rests on the stated size.
    if (size > record.uncompressedSize) break;
    checksum = crc32(part, checksum);
    receive(part);
    await reading.budget.giveWay();
  }
  if (size !== record.uncompressedSize) throw damaged(`"${path}" does not have the size that the zip states`);
  if (checksum !== record.crc32) throw damaged(`"${path}" does not match its CRC`);
}

/** Only the lengths in the local header count: with a data descriptor, its sizes are zero. */
function dataOf(
  zip: FileRange,
  { offsetToLocalFileHeader: offset, compressedSize }: File,
  path: string,
): FileRange {
  const header = zip.read(offset, SIZES.member);
  if (header.length < SIZES.member || header.readUInt32LE() !== SIGNATURES.member) {
    throw damaged(`"${path}" is not where the zip's directory puts it`);
  }
  return zip.slice(offset + SIZES.member + header.readUInt16LE(26) + header.readUInt16LE(28), compressedSize);
}

function decoded(data: FileRange, record: File, path: string, { options }: Reading): Chunks {
  const { compressionMethod: method, uncompressedSize } = record;
  if (method === STORED || data.size === 0) return data.chunks();
  const compression = METHODS[method];
  if (!compression) {
    throw cannotUnpack(
      `"${path}" in the zip is compressed with ${OTHER_METHODS[method] ?? `method ${method}`}`,
    );
  }
  if (compression === "deflate" && Math.max(data.size, uncompressedSize) <= SMALL_MEMBER_SIZE) {
    return [inflateAtOnce(data.read(0, data.size), uncompressedSize)];
  }
  // Starting a program pays only for a large member.
  return decompress(compression, data, uncompressedSize > CHUNK_SIZE ? options.env : undefined);
}
