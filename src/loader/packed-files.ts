import { openSync, readSync } from "node:fs";
import { join } from "node:path";
import { requireBuiltin } from "./lazy-builtins.js";

export type Span = readonly [offset: number, length: number];

/** Reads parts of a file beside the loader, or of an asset inside the standalone executable. */
export function openPack(name: string, standalone: boolean): (span: Span) => Buffer {
  if (standalone) {
    const asset = (requireBuiltin("node:sea") as { getRawAsset(name: string): ArrayBuffer }).getRawAsset(
      name,
    );
    return ([offset, length]) => Buffer.from(asset, offset, length);
  }
  const descriptor = openSync(join(__dirname, name), "r");
  return ([offset, length]) => {
    const bytes = Buffer.allocUnsafeSlow(length);
    if (readSync(descriptor, bytes, 0, length, offset) < length) throw new Error(`${name} is cut short`);
    return bytes;
  };
}

/** V8 checks little more than the source's length, so a cache is used only by the build and the Node it was made for. */
export function codeCacheKey(buildId: string): string {
  return [buildId, process.version, process.platform, process.arch].join(" ");
}

/** The file is a 32-bit length, a JSON header of that length, then each chunk's compiled form. */
export function openCodeCache(buildId: string, standalone: boolean): (chunk: string) => Buffer | undefined {
  try {
    const read = openPack("program.cache", standalone);
    const start = 4 + read([0, 4]).readUInt32LE();
    const header = JSON.parse(read([4, start - 4]).toString()) as {
      key: string;
      size: number;
      spans: Record<string, Span>;
    };
    read([start + header.size - 1, 1]);
    if (header.key === codeCacheKey(buildId)) {
      return (chunk) => {
        const span = header.spans[chunk];
        return span && read([start + span[0], span[1]]);
      };
    }
  } catch {
    // The cache only saves time.
  }
  return () => undefined;
}
