import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { homeLayout } from "../../context/home-layout.js";
import { cacheEntries, evictOldest } from "../../fetch/cache.js";
import { messageOf } from "../../system/error.js";
import { isDiskFull } from "../../system/files.js";
import { tryMutex } from "../../system/processes/mutex.js";
import { readDatabase } from "../database.js";
import { projectPackages } from "../project-packages.js";

/**
 * Trims the assets that neither the prefix nor a project uses down to the limit. It never waits or fails: while
 * another clyde is at work, an asset may be about to come into use, so the next change trims instead.
 */
export function limitCache(context: Context, limit: number = context.settings.cache_limit): void {
  const { home, settings } = context;
  // What was downloaded ahead of time could not be fetched again.
  if (settings.offline) return;
  const mutexes = [
    ...(context.holdsMutex ? [] : [home.mutex]),
    ...(existsSync(home.environments) ? [homeLayout(home.environments).mutex] : []),
  ];
  try {
    const entries = cacheEntries(context);
    if (entries.reduce((sum, { size }) => sum + size, 0) <= limit) return;
    unlessBusy(mutexes, () => {
      const users = [...readDatabase(home).packages.values(), ...projectPackages(home)];
      const inUse = new Set(users.map(({ sha256 }) => sha256));
      const unused = entries.filter(({ sha256 }) => !inUse.has(sha256));
      evictOldest(context, unused, limit);
    });
  } catch (error) {
    context.report({ type: "warning", message: `the cache was not trimmed: ${messageOf(error)}` });
  }
}

function unlessBusy(mutexes: readonly string[], work: () => void): void {
  const releases: (() => void)[] = [];
  try {
    for (const mutex of mutexes) {
      try {
        const attempt = tryMutex(mutex);
        if ("holder" in attempt) return;
        releases.push(attempt.release);
      } catch (error) {
        // Nobody holds a mutex that there was no room to take.
        if (!isDiskFull(error)) throw error;
      }
    }
    work();
  } finally {
    for (const release of releases) release();
  }
}
