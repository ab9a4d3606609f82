import { statfsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import type { Outcome } from "../../pipeline/outcome.js";
import { pruneHistory } from "../../prefix/history.js";
import { limitCache } from "../../prefix/home/cache-limit.js";
import { withHomeMutexUnlessFull } from "../../prefix/home/home-mutex.js";
import { keepReserve, spendReserve } from "../../prefix/home/reserve.js";
import { isDiskFull, removeTree } from "../../system/files.js";

/** A removal may just fit, and the disk is no less full for that. */
const NEARLY_FULL_BYTES = 1024 ** 2;

/**
 * Runs a removal so that it frees space on a full disk. Otherwise it frees none: the files move to the
 * history, and their asset stays in the cache.
 */
export async function removeToMakeRoom(context: Context, remove: () => Promise<Outcome>): Promise<Outcome> {
  let wasFull = false;
  const outcome = await remove().catch(async (error) => {
    if (!isDiskFull(error)) throw error;
    wasFull = true;
    spendReserve(context.home);
    await withHomeMutexUnlessFull(context, async (locked) => {
      // A recovery may have made it anew.
      spendReserve(context.home);
      removeTree(`${context.home.root}/index`);
      limitCache(locked, 0);
    });
    return remove();
  });
  if (outcome.transaction === undefined || !(wasFull || isNearlyFull(context))) return outcome;
  // The commit may have left no room to tidy up in.
  spendReserve(context.home);
  await withHomeMutexUnlessFull(context, async (locked) => {
    pruneHistory(locked, 0);
    limitCache(locked, 0);
    keepReserve(context.home);
  });
  const dropped = context.settings.offline ? "the history" : "the history and unused downloads";
  const message = `The disk is full, so ${dropped} went too; this cannot be rolled back`;
  context.report({ type: "notice", message });
  return outcome;
}

function isNearlyFull({ home }: Context): boolean {
  const { bavail, bsize, blocks } = statfsSync(home.root);
  // Some network and virtual file systems state no size at all.
  return blocks > 0 && bavail * bsize < NEARLY_FULL_BYTES;
}
