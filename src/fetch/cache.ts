import { mkdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import { SHA256_PATTERN } from "../package/definition/definition.js";
import { ClydeError } from "../system/error.js";
import { inspect, listFolder, removeTree } from "../system/files.js";
import { moveFile } from "../system/move-file.js";
import { sha256OfFile } from "../system/sha256.js";

export interface CacheEntry {
  sha256: string;
  path: string;
  size: number;
}

export function cachePath(context: Context, sha256: string): string {
  // It comes from files that others write, and whatever is at this path may be deleted.
  if (!SHA256_PATTERN.test(sha256)) {
    throw new ClydeError("invalid-file", `"${sha256}" is not a sha256`, {
      hint: "a sha256 is 64 lower-case hexadecimal digits",
    });
  }
  return join(context.home.cache, sha256);
}

/** The cached asset, hashed again so that a damaged entry is dropped rather than unpacked. */
export function findCached(context: Context, sha256: string): string | undefined {
  const path = cachePath(context, sha256);
  const stats = inspect(path);
  if (!stats) return undefined;
  if (stats.isFile() && hashIfReadable(path) === sha256) {
    markUsed(path);
    return path;
  }
  context.report({ type: "detail", message: `dropping the damaged cache entry ${sha256}` });
  removeTree(path);
  return undefined;
}

/** Moves a file, whose hash the caller has checked, into the cache. */
export function addToCache(context: Context, file: string, sha256: string): string {
  const path = cachePath(context, sha256);
  mkdirSync(context.home.cache, { recursive: true });
  if (inspect(path)?.isDirectory()) removeTree(path);
  try {
    moveFile(file, path);
  } catch (error) {
    // Windows cannot replace the copy that another process has just added and is reading.
    if (hashIfReadable(path) !== sha256) throw error;
    removeTree(file);
  }
  return path;
}

export function cacheEntries({ home }: Context): CacheEntry[] {
  const names = listFolder(home.cache).filter((name) => SHA256_PATTERN.test(name));
  return names.sort().flatMap((sha256) => {
    const path = join(home.cache, sha256);
    const stats = inspect(path);
    return stats ? { sha256, path, size: stats.size } : [];
  });
}

/** Of these entries, keeps the most recently used that fit in `limit` bytes. */
export function evictOldest(context: Context, entries: readonly CacheEntry[], limit: number): void {
  const newestFirst = entries
    .map((entry) => ({ ...entry, used: inspect(entry.path)?.mtimeMs ?? 0 }))
    .sort((a, b) => b.used - a.used);
  let kept = 0;
  for (const { sha256, path, size } of newestFirst) {
    if (kept + size <= limit) kept += size;
    else {
      context.report({ type: "detail", message: `dropping ${sha256} from the cache` });
      removeTree(path);
    }
  }
}

function markUsed(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A cache that cannot be written is not trimmed either.
  }
}

function hashIfReadable(path: string): string | undefined {
  try {
    return sha256OfFile(path);
  } catch {
    return undefined;
  }
}
