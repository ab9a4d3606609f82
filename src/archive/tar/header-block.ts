import { isUtf8 } from "node:buffer";
import { corrupt } from "../failures.js";

export const BLOCK_SIZE = 512;

const CHECKSUM = { start: 148, end: 156 };
const EMPTY_BLOCK = Buffer.alloc(BLOCK_SIZE);

export function isTar(head: Buffer): boolean {
  if (/^ustar(\0| {2}\0)/.test(head.toString("latin1", 257, 265))) return true;
  // The oldest format has no magic number. A checksum alone proves too little: a program's bytes can sum to zero.
  return /^ *[0-7]{3}/.test(head.toString("latin1", CHECKSUM.start, CHECKSUM.end)) && hasValidChecksum(head);
}

export function isEndMarker(block: Buffer): boolean {
  return block.equals(EMPTY_BLOCK);
}

export function paddingAfter(size: number): number {
  return (BLOCK_SIZE - (size % BLOCK_SIZE)) % BLOCK_SIZE;
}

export function typeOf(block: Buffer): string {
  return String.fromCharCode(block[156] || 0x30);
}

/** Some old writers summed signed bytes. */
export function hasValidChecksum(block: Buffer): boolean {
  if (block.length < BLOCK_SIZE) return false;
  const stated = octalAt(block, CHECKSUM.start, 8);
  return stated === checksumOf(block) || stated === checksumOf(new Int8Array(block.subarray(0, BLOCK_SIZE)));
}

/** A 12-byte size or offset: octal digits, or base 256 if the top bit is set. */
export function sizeAt(block: Buffer, offset: number): number {
  const size =
    block[offset] === 0x80
      ? block.subarray(offset + 1, offset + 12).reduce((value, byte) => value * 256 + byte, 0)
      : octalAt(block, offset, 12);
  if (!Number.isSafeInteger(size)) throw corrupt("tar");
  return size;
}

/** Text up to the first NUL. A tar declares no encoding; Latin-1 keeps apart the names that are not UTF-8. */
export function textOf(field: Buffer): string {
  const end = field.indexOf(0);
  const bytes = end < 0 ? field : field.subarray(0, end);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

function octalAt(block: Buffer, offset: number, length: number): number {
  const digits = /^ *([0-7]*)( |\0|$)/.exec(block.toString("latin1", offset, offset + length))?.[1];
  return digits === undefined ? Number.NaN : Number.parseInt(digits || "0", 8);
}

function checksumOf(bytes: Uint8Array | Int8Array): number {
  let sum = 0x20 * (CHECKSUM.end - CHECKSUM.start);
  for (let index = 0; index < CHECKSUM.start; index++) sum += bytes[index] as number;
  for (let index = CHECKSUM.end; index < BLOCK_SIZE; index++) sum += bytes[index] as number;
  return sum;
}
