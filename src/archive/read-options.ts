import type { Context } from "../context/context.js";
import { assetNameOf } from "../package/variables.js";
import type { ReadOptions } from "./visitor.js";

export function readOptionsFor({ settings, host, signal }: Context, url: string): ReadOptions {
  return {
    assetName: assetNameOf(url),
    maxUnpackedSize: settings.max_unpacked_size,
    maxEntries: settings.max_entries,
    env: settings.system_decoders ? host.env : undefined,
    signal,
  };
}
