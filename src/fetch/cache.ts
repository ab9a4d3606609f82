import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import { inspect, removeTree } from "../system/files.js";
import { moveFile } from "../system/move-file.js";
import { sha256OfFile } from "../system/sha256.js";

export function cachePath(context: Context, sha256: string): string {
  return join(context.home.cache, sha256);
}

/** The cached asset, hashed again so that a damaged entry is dropped rather than unpacked. */
export function findCached(context: Context, sha256: string): string | undefined {
  const path = cachePath(context, sha256);
  const stats = inspect(path);
  if (!stats) return undefined;
  if (stats.isFile() && sha256OfFile(path) === sha256) return path;
  removeTree(path);
  return undefined;
}

/** Moves a file, whose hash the caller has checked, into the cache. */
export function addToCache(context: Context, file: string, sha256: string): string {
  mkdirSync(context.home.cache, { recursive: true });
  moveFile(file, cachePath(context, sha256));
  return cachePath(context, sha256);
}
