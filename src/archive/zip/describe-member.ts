import { isUtf8 } from "node:buffer";
import { crc32 } from "../compression/crc32.js";
import type { Member } from "./list-members.js";

export interface MemberDescription {
  kind: "file" | "folder" | "symlink";
  path: string;
  mode: number;
  modified: Date;
}

/** FAT, OS/2, NTFS (which has two numbers) and VFAT. */
const DOS_SYSTEMS = [0, 6, 10, 11, 14];
const DOS = { readOnly: 0x01, folder: 0x10 };
const UNIX = { typeMask: 0o170000, file: 0o100000, folder: 0o040000, symlink: 0o120000 };
const FIELDS = { unixTime: 0x5455, oldUnixTime: 0x5855, unicodePath: 0x7075 };
const UTF8_FLAG = 0x800;

const CODE_PAGE_437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** What a member is, whichever system made the zip. */
export function describeMember(member: Member): MemberDescription {
  const { versionMadeBy, externalFileAttributes: attributes, uncompressedSize } = member.record;
  const fromDos = DOS_SYSTEMS.includes(versionMadeBy >> 8);
  const path = fromDos ? nameOf(member).replaceAll("\\", "/") : nameOf(member);
  const unixMode = attributes >>> 16;
  const type = unixMode & UNIX.typeMask;
  // Windows has attributes of its own in those bits, but none that spells a Unix file type.
  const hasMode = (unixMode & 0o777) !== 0 && (!fromDos || type === UNIX.file);
  const markedFolder = fromDos ? (attributes & DOS.folder) !== 0 : type === UNIX.folder;
  const isFolder = path.endsWith("/") || (markedFolder && uncompressedSize === 0);
  return {
    kind: isFolder ? "folder" : type === UNIX.symlink ? "symlink" : "file",
    path,
    mode: hasMode ? unixMode & 0o7777 : attributes & DOS.readOnly ? 0o444 : 0o644,
    modified: timeOf(member),
  };
}

function nameOf({ record: { pathBuffer, flags }, extraFields }: Member): string {
  if (flags & UTF8_FLAG) return pathBuffer.toString("utf8");
  const unicode = fieldOf(extraFields, FIELDS.unicodePath);
  // The checksum shows whether a tool that ignores the field has since renamed the member.
  if (unicode && unicode.length > 5 && unicode[0] === 1 && unicode.readUInt32LE(1) === crc32(pathBuffer)) {
    return unicode.toString("utf8", 5);
  }
  // macOS and older Unix tools write UTF-8 without saying so.
  if (isUtf8(pathBuffer)) return pathBuffer.toString("utf8");
  return Array.from(pathBuffer, (byte) => CODE_PAGE_437[byte - 0x80] ?? String.fromCharCode(byte)).join("");
}

/** The DOS time has no zone. It is taken as UTC, so that every machine gets the same. */
function timeOf({ record, extraFields }: Member): Date {
  const times = fieldOf(extraFields, FIELDS.unixTime);
  const hasTime = times && times.length >= 5 && times.readUInt8() & 1;
  if (hasTime) return new Date(times.readUInt32LE(1) * 1000);
  // What macOS writes: the time of access, then that of modification.
  const old = fieldOf(extraFields, FIELDS.oldUnixTime);
  return old && old.length >= 8 ? new Date(old.readUInt32LE(4) * 1000) : record.lastModifiedDateTime;
}

function fieldOf(fields: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= fields.length; ) {
    const end = at + 4 + fields.readUInt16LE(at + 2);
    if (fields.readUInt16LE(at) === id) return fields.subarray(at + 4, end);
    at = end;
  }
  return undefined;
}
