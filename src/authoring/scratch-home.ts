import { setMaxListeners } from "node:events";
import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Context, inHome } from "../context/context.js";
import { removeTree } from "../system/files.js";

/**
 * Works in a home that is deleted afterwards, so that the user needs none and keeps theirs as it is.
 * No cache serves it: a packager must see what the origin serves. `folder` is for the work's own files.
 */
export async function withScratchHome<T>(
  outer: Context,
  work: (context: Context, folder: string) => Promise<T>,
): Promise<T> {
  // Many downloads listen at once.
  if (outer.signal) setMaxListeners(0, outer.signal);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "clydetools-")));
  const settings = {
    ...outer.settings,
    cooldown_days: 0,
    history_limit: 0,
    hooks: {},
    triggers: {},
    caches: [],
    signers: {},
  };
  try {
    return await work({ ...inHome(outer, join(folder, "clyde")), settings }, folder);
  } finally {
    removeTree(folder);
  }
}
