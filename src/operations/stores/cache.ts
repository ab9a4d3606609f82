import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { type CacheEntry, cacheEntries } from "../../fetch/cache.js";
import { removePartials } from "../../fetch/download/partial-slots.js";
import { workshopOf } from "../../pipeline/environments/environments.js";
import { discard } from "../../pipeline/environments/releases.js";
import { unusedFolders } from "../../pipeline/environments/unused.js";
import { rustDownloads } from "../../prefix/adoption/rust-home.js";
import { type Database, readDatabase } from "../../prefix/database.js";
import { readSettledDatabase, withHomeMutexUnlessFull } from "../../prefix/home/home-mutex.js";
import { projectPackages } from "../../prefix/project-packages.js";
import { inspect, listFolder, removeTree } from "../../system/files.js";

/** Where the first release of clyde unpacked the tools of `clyde run`, inside the cache. */
const RUN_FOLDER = "run";

export interface CachedAsset extends CacheEntry {
  /** The packages that came from it, in the prefix or in a project. */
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
  const { home } = context;
  if (options.dryRun || !existsSync(home.root)) return clean(context, options);
  // The mutexes keep an install or a build from losing what it has just fetched.
  return withHomeMutexUnlessFull(context, async (locked) =>
    existsSync(home.environments)
      ? withHomeMutexUnlessFull(workshopOf(context), async () => clean(locked, options))
      : clean(locked, options),
  );
}

function clean(context: Context, { all, dryRun }: CleanOptions): Cleaned {
  const { home } = context;
  const removed = all
    ? cacheEntries(context)
    : withUsers(context, readDatabase(home)).filter(({ usedBy }) => usedBy.length === 0);
  const paths = [
    ...removed.map(({ path }) => path),
    join(home.cache, RUN_FOLDER),
    ...(all ? rustDownloads(home) : []),
  ];
  const folders = unusedFolders(home);
  const size = sizeFreedBy([...paths, ...folders]);
  if (!dryRun) {
    paths.forEach(removeTree);
    folders.forEach(discard);
  }
  return { removed, freed: size + removePartials(home.cache, { dryRun }) };
}

function withUsers(context: Context, database: Database): CachedAsset[] {
  const everywhere = [...database.packages.values(), ...projectPackages(context.home)];
  const packages = [
    ...new Map(everywhere.map((one) => [`${one.name} ${one.version} ${one.sha256}`, one])).values(),
  ];
  return cacheEntries(context).map((entry) => ({
    ...entry,
    usedBy: packages
      .filter(({ sha256 }) => sha256 === entry.sha256)
      .map(({ name, version }) => ({ name, version })),
  }));
}

/** A file counts once, and only if all its hard links go. */
function sizeFreedBy(paths: readonly string[], linksSeen = new Map<number, number>()): number {
  return paths.reduce((sum, path) => {
    const stats = inspect(path);
    if (stats?.isDirectory())
      return (
        sum +
        sizeFreedBy(
          listFolder(path).map((name) => join(path, name)),
          linksSeen,
        )
      );
    if (!stats) return sum;
    const seen = (linksSeen.get(stats.ino) ?? 0) + 1;
    linksSeen.set(stats.ino, seen);
    return seen >= stats.nlink ? sum + stats.size : sum;
  }, 0);
}
