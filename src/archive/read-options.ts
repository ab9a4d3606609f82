import type { Context } from "../context/context.js";
import { assetNameOf } from "../package/mapping/variables.js";
import type { ReadOptions } from "./visitor.js";

/** The part of a context that reading needs, and that can be sent to another thread. */
export type ReadingContext = Pick<Context, "settings" | "signal"> & { host: Pick<Context["host"], "env"> };

export function readOptionsFor({ settings, host, signal }: ReadingContext, url: string): ReadOptions {
  return {
    assetName: assetNameOf(url),
    maxUnpackedSize: settings.max_unpacked_size,
    maxEntries: settings.max_entries,
    env: settings.system_decoders ? host.env : undefined,
    signal,
  };
}
