import { existsSync, mkdirSync } from "node:fs";
import type { Context } from "../../../context/context.js";
import { cachePath } from "../../../fetch/cache.js";
import type { Resolution } from "../../../package/resolution.js";
import { hasDatabase } from "../../../prefix/database.js";
import { linkOrCopy } from "../../../system/move-file.js";

/** Links cached assets into another home's cache, so that a manifest's own home and the user's download each once. */
export function shareAssets(from: Context, to: Context, resolutions: readonly Resolution[]): void {
  if (from.home.root === to.home.root || !hasDatabase(to.home)) return;
  for (const { sha256 } of resolutions.flatMap(({ asset }) => asset ?? [])) {
    const [source, target] = [cachePath(from, sha256), cachePath(to, sha256)];
    if (!existsSync(source) || existsSync(target)) continue;
    try {
      mkdirSync(to.home.cache, { recursive: true });
      linkOrCopy(source, target);
    } catch {
      // A read-only or full disk only costs a download.
    }
  }
}
