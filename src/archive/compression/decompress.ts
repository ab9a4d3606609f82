import type { Environment } from "../../context/host.js";
import type { FileRange } from "../file-range.js";
import type { Chunks } from "../reading.js";
import { gunzip, inflate } from "./inflate.js";

export type Compression = "gzip" | "deflate" | "deflate64" | "xz" | "bzip2" | "zstd";

const BUILT_IN: Readonly<Record<Compression, (data: FileRange) => Promise<Chunks>>> = {
  gzip: async (data) => gunzip(data),
  deflate: async (data) => inflate(data),
  deflate64: async (data) => (await import("./deflate64.js")).decodeDeflate64(data),
  xz: async (data) => (await import("./xz/xz.js")).decodeXz(data),
  bzip2: async (data) => (await import("./bzip2.js")).decodeBzip2(data),
  zstd: async (data) => (await import("./zstd.js")).decodeZstd(data),
};

/**
 * Decodes with the system's program if `env` has one. Should that fail, for whatever reason, the built-in
 * decoder takes over where it stopped, so the result and the errors are the same on every machine.
 */
export async function* decompress(
  compression: Compression,
  data: FileRange,
  env: Environment | undefined,
): AsyncGenerator<Buffer> {
  let delivered = 0;
  if (env && (compression === "xz" || compression === "bzip2" || compression === "zstd")) {
    const { decodeWithSystem } = await import("./system-decoder.js");
    const outcome = yield* decodeWithSystem(compression, data, env);
    if (outcome.succeeded) return;
    delivered = outcome.delivered;
  }
  for await (const chunk of await BUILT_IN[compression](data)) {
    // While catching up, the empty chunks let the reader give way.
    yield chunk.subarray(Math.min(delivered, chunk.length));
    delivered = Math.max(0, delivered - chunk.length);
  }
}
