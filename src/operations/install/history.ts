import { join } from "node:path";
import type { Context } from "../../context/context.js";
import {
  type HistoryEntry,
  historyFolder,
  historyIds,
  pruneHistory,
  readHistory,
} from "../../prefix/history.js";
import { readSettledDatabase, withHomeMutexUnlessFull } from "../../prefix/home/home-mutex.js";
import { inspect, listFolder } from "../../system/files.js";

/** Oldest first. */
export function history(context: Context): HistoryEntry[] {
  readSettledDatabase(context);
  return readHistory(context.home);
}

export interface Pruned {
  transactions: number[];
  bytes: number;
}

export async function prune(
  context: Context,
  keep: number,
  options: { dryRun?: boolean | undefined } = {},
): Promise<Pruned> {
  const { home } = context;
  const surplus = (): Pruned => {
    const transactions = historyIds(home).slice(0, keep === 0 ? undefined : -keep);
    const files = transactions.flatMap((id) =>
      listFolder(historyFolder(home, id)).map((name) => join(historyFolder(home, id), name)),
    );
    return { transactions, bytes: files.reduce((sum, file) => sum + (inspect(file)?.size ?? 0), 0) };
  };
  readSettledDatabase(context);
  if (options.dryRun || historyIds(home).length <= keep) return surplus();
  return withHomeMutexUnlessFull(context, async (locked) => {
    const pruned = surplus();
    pruneHistory(locked, keep);
    return pruned;
  });
}
