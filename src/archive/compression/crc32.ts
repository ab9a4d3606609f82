import * as zlib from "node:zlib";
import portable from "crc-32";

/** zlib's is several times faster, but came only with Node 20.15. */
export function crc32(data: Uint8Array, previous = 0): number {
  // Given an empty buffer, some versions of zlib's forget the previous value.
  if (data.length === 0) return previous;
  return zlib.crc32 ? zlib.crc32(data, previous) : portable.buf(data, previous) >>> 0;
}
