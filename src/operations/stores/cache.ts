import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { type CacheEntry, cacheEntries } from "../../fetch/cache.js";
import { removePartials } from "../../fetch/download/partial-slots.js";
import { type Database, readDatabase } from "../../prefix/database.js";
import { readSettledDatabase, withHomeMutex } from "../../prefix/home-mutex.js";
import { inspect, listFolder, removeTree } from "../../system/files.js";

/** Where `clyde run` unpacks tools, inside the cache. */
const RUN_FOLDER = "run";

export interface CachedAsset extends CacheEntry {
  /** The installed packages that came from it. */
  usedBy: { name: string; version: string }[];
}

export interface CleanOptions {
  /** Also remove the assets of installed packages. */
  all?: boolean | undefined;
  dryRun?: boolean | undefined;
}

export interface Cleaned {
  removed: CacheEntry[];
  /** In bytes, unfinished downloads and the tools of `clyde run` included. */
  freed: number;
}

export function listCache(context: Context): CachedAsset[] {
  return withUsers(context, readSettledDatabase(context));
}

export async function cleanCache(context: Context, options: CleanOptions = {}): Promise<Cleaned> {
  if (options.dryRun || !existsSync(context.home.cache)) return clean(context, options);
  // The lock keeps an install from losing an asset between its download and its unpacking.
  return withHomeMutex(context, async (locked) => clean(locked, options));
}

function clean(context: Context, { all, dryRun }: CleanOptions): Cleaned {
  const removed = all
    ? cacheEntries(context)
    : withUsers(context, readDatabase(context.home)).filter(({ usedBy }) => usedBy.length === 0);
  const paths = [...removed.map(({ path }) => path), join(context.home.cache, RUN_FOLDER)];
  const size = paths.reduce((sum, path) => sum + sizeOfTree(path), 0);
  if (!dryRun) paths.forEach(removeTree);
  return { removed, freed: size + removePartials(context.home.cache, { dryRun }) };
}

function withUsers(context: Context, database: Database): CachedAsset[] {
  const packages = [...database.packages.values()];
  return cacheEntries(context).map((entry) => ({
    ...entry,
    usedBy: packages
      .filter(({ sha256 }) => sha256 === entry.sha256)
      .map(({ name, version }) => ({ name, version })),
  }));
}

function sizeOfTree(path: string): number {
  const stats = inspect(path);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return listFolder(path).reduce((sum, name) => sum + sizeOfTree(join(path, name)), 0);
}
