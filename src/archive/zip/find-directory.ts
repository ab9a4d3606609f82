import { cannotUnpack } from "../failures.js";
import type { FileRange } from "../file-range.js";

export const SIGNATURES = {
  member: 0x04034b50,
  record: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
} as const;
export const SIZES = { member: 30, record: 46, end: 22, end64: 56, locator64: 20 } as const;

const MAX_COMMENT_SIZE = 0xffff;
const MAX_HEADER_SIZE = SIZES.member + 2 * 0xffff;

export interface DirectoryPlace {
  records: FileRange;
  /** As the zip states it: without zip64, only its low 16 bits. */
  count: number;
  /** What was put before the zip without correcting its offsets. */
  shift: number;
}

/** Finds the central directory. A comment or a nested zip can hold an end record too, so each is put to the test. */
export function findDirectory(zip: FileRange): DirectoryPlace | undefined {
  const tailStart = Math.max(0, zip.size - SIZES.end - MAX_COMMENT_SIZE);
  const tail = zip.read(tailStart, zip.size);
  const startsAsZip = hasSignature(zip, 0, SIGNATURES.member);
  for (let at = tail.length - SIZES.end; at >= 0; at--) {
    if (tail[at] !== 0x50 || tail.readUInt32LE(at) !== SIGNATURES.end) continue;
    const excess = tail.length - (at + SIZES.end + tail.readUInt16LE(at + 20));
    if (excess < 0) continue;
    const { position, disk, count, size, offset } = endRecordAt(zip, tailStart + at);
    const shift = position - size - offset;
    // If the file starts as a zip, a shifted directory is that of a zip inside it.
    if (shift < 0 || (shift > 0 && startsAsZip && disk === 0)) continue;
    if (size === 0 ? position > 0 : !hasSignature(zip, position - size, SIGNATURES.record)) continue;
    if (excess > 0 && !startsAsZip && isMemberData(zip, shift)) continue;
    if (disk !== 0) throw cannotUnpack("the asset is one part of a split zip archive");
    return { records: zip.slice(position - size, size), count, shift };
  }
  return undefined;
}

/** Whether a member's header ends here, as it does before a zip that is stored in another. */
function isMemberData(zip: FileRange, offset: number): boolean {
  const start = Math.max(0, offset - MAX_HEADER_SIZE);
  const before = zip.read(start, offset - start);
  for (let at = before.length - SIZES.member; at >= 0; at--) {
    if (before.readUInt32LE(at) !== SIGNATURES.member) continue;
    const end = at + SIZES.member + before.readUInt16LE(at + 26) + before.readUInt16LE(at + 28);
    if (end === before.length) return true;
  }
  return false;
}

interface EndRecord {
  position: number;
  disk: number;
  count: number;
  size: number;
  offset: number;
}

function endRecordAt(zip: FileRange, end: number): EndRecord {
  const position = zip64RecordBefore(zip, end);
  if (position === undefined) {
    const record = zip.read(end, SIZES.end);
    const [disk, count] = [record.readUInt16LE(4), record.readUInt16LE(10)];
    return { position: end, disk, count, size: record.readUInt32LE(12), offset: record.readUInt32LE(16) };
  }
  const record = zip.read(position, SIZES.end64);
  const wide = (at: number): number => Number(record.readBigUInt64LE(at));
  return { position, disk: record.readUInt32LE(16), count: wide(32), size: wide(40), offset: wide(48) };
}

function zip64RecordBefore(zip: FileRange, end: number): number | undefined {
  const locator = end - SIZES.locator64;
  if (!hasSignature(zip, locator, SIGNATURES.locator64)) return undefined;
  const usual = locator - SIZES.end64;
  const stated = Number(zip.read(locator + 8, 8).readBigUInt64LE());
  return [usual, stated].find(
    (position) => position <= usual && hasSignature(zip, position, SIGNATURES.end64),
  );
}

function hasSignature(zip: FileRange, offset: number, signature: number): boolean {
  return offset >= 0 && offset + 4 <= zip.size && zip.read(offset, 4).readUInt32LE() === signature;
}
