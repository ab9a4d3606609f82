import type { Context } from "../context/context.js";
import type { Asset } from "../package/definition/definition.js";
import { findCached } from "./cache.js";
import type { Downloaded } from "./download/download.js";

/** The path of the asset in the cache, verified. `label` names it in progress events. */
export async function fetchAsset(context: Context, asset: Asset, label: string): Promise<string> {
  context.signal?.throwIfAborted();
  const cached = findCached(context, asset.sha256);
  if (cached) {
    context.report({ type: "detail", message: `${label} is in the cache` });
    return cached;
  }
  const { download } = await import("./download/download.js");
  return (await download(context, asset.url, label, asset.sha256)).file;
}

/** Downloads into the cache what has no known hash yet, for those who record one. */
export async function fetchAndHash(context: Context, url: string, label: string): Promise<Downloaded> {
  const { download } = await import("./download/download.js");
  return download(context, url, label, undefined);
}
