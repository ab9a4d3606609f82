import type { Compression } from "./compression/decompress.js";

/** How much of a file's start the functions here need. */
export const HEAD_SIZE = 1024;

export type Format = Compression | "zip" | "deb";

// Each pattern is matched against the first bytes, in hexadecimal.
const FORMATS: readonly [Format, RegExp][] = [
  ["gzip", /^1f8b/],
  ["xz", /^fd377a585a00/],
  ["bzip2", /^425a683[1-9]/],
  // The second form is a skippable frame, with which pzstd starts.
  ["zstd", /^(28b52ffd|5.2a4d18)/],
  ["zip", /^504b(0304|0506|0606)/],
  ["deb", /^213c617263683e0a64656269616e2d62696e617279/],
];

const MAGIC_NUMBERS = [
  "\x1f\x8b",
  "\xfd7zXZ\0",
  "BZh9",
  "\x28\xb5\x2f\xfd",
  "PK\x03\x04",
  "!<arch>\ndebian-binary",
];

const FOREIGN_FORMATS: readonly [string, RegExp][] = [
  ["a 7z archive", /^377abcaf271c/],
  ["a RAR archive", /^526172211a07/],
  ["a macOS installer package (xar)", /^78617221/],
  ["an RPM package", /^edabeedb/],
  ["a Windows installer (MSI)", /^d0cf11e0a1b11ae1/],
  ["a Windows cabinet", /^4d53434600000000/],
  ["a cpio archive", /^30373037303[127]/],
  ["a SquashFS image or snap", /^68737173/],
  ["an Alpine package of version 3", /^414442(2e|63|64)/],
  ["an LZ4 file", /^04224d18/],
  ["an lzip file", /^4c5a495001/],
  ["an lzop file", /^894c5a4f00/],
  ["a legacy .lzma file", /^5d0000/],
  ["a compress (.Z) file", /^1f9d/],
];

/** A script, ELF, PE, Mach-O (thin or universal) or WebAssembly. */
const EXECUTABLE = /^(2321|7f454c46|4d5a|feedfac[ef]|c[ef]faedfe|cafebab[ef]|0061736d)/;

const WEB_PAGE = /^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body|error)[\s>]/is;

const hexOf = (head: Buffer): string => head.toString("hex", 0, 32);

export function formatOf(head: Buffer): Format | undefined {
  return FORMATS.find(([, pattern]) => pattern.test(hexOf(head)))?.[0];
}

/** Names a format that clyde knows but does not read. */
export function foreignFormatOf(head: Buffer): string | undefined {
  return FOREIGN_FORMATS.find(([, pattern]) => pattern.test(hexOf(head)))?.[0];
}

/** Whether the whole file is the mere start of a format's magic number. */
export function endsInMagicNumber(head: Buffer): boolean {
  return MAGIC_NUMBERS.some((magic) => magic.startsWith(head.toString("latin1")));
}

export function isExecutable(head: Buffer): boolean {
  return EXECUTABLE.test(hexOf(head));
}

export function isWebPage(head: Buffer): boolean {
  return WEB_PAGE.test(head.toString("utf8"));
}

/** A disk image is marked in its last 512 bytes. Its start can pass for bzip2 or xz. */
export function isDiskImage(lastSector: Buffer): boolean {
  return hexOf(lastSector).startsWith("6b6f6c790000000400000200");
}
