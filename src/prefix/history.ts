import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import type { HomeLayout } from "../context/home-layout.js";
import { ClydeError } from "../system/error.js";
import { listFolder, removeTree } from "../system/files.js";
import { type JsonFormat, readVersioned, writeVersioned } from "../system/versioned-json.js";
import { type Database, fromStored, readDatabase, type StoredDatabase } from "./database.js";
import type { Format1Database } from "./format-1.js";
import { fromFormat1 } from "./format-1.js";
import { recordFileName } from "./record.js";
import type { ChangeSummary } from "./transaction/transaction.js";

export interface HistoryEntry {
  id: number;
  time: string;
  command: string;
  changes: ChangeSummary[];
  before: StoredDatabase;
}

const ENTRY_FILE = "entry.json";

const ENTRY: JsonFormat<HistoryEntry> = {
  label: "history entry",
  version: 2,
  migrate: (entry: HistoryEntry & { before: Format1Database }) => ({
    ...entry,
    before: fromFormat1(entry.before),
  }),
  isValid: ({ id, changes, before }) =>
    Number.isInteger(id) && Array.isArray(changes) && Array.isArray(before.packages),
  remedy: "run `clyde history prune --keep 0` to drop the history",
};

export function historyFolder(home: HomeLayout, id: number): string {
  return join(home.history, String(id));
}

export function writeHistoryEntry(folder: string, entry: HistoryEntry): void {
  writeVersioned(join(folder, ENTRY_FILE), ENTRY, entry);
}

/** Oldest first. */
export function historyIds(home: HomeLayout): number[] {
  return listFolder(home.history)
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

export function readHistory(home: HomeLayout, ids: readonly number[] = historyIds(home)): HistoryEntry[] {
  return ids.flatMap((id) => readVersioned(join(historyFolder(home, id), ENTRY_FILE), ENTRY) ?? []);
}

/** What was installed once a transaction had committed. 0 is the home as it was made. */
export function stateAfter(home: HomeLayout, current: Database, id: number): Database {
  if (id === current.transaction) return current;
  const [next] = id < current.transaction ? readHistory(home, [id + 1]) : [];
  if (next) return fromStored(next.before);
  const [oldest] = historyIds(home);
  throw new ClydeError("not-found", `the history does not reach the state after transaction ${id}`, {
    hint: oldest
      ? `it reaches from ${oldest - 1} to ${current.transaction}; see \`clyde history\``
      : "it is empty; the history_limit setting says how much is kept",
  });
}

/** Drops all but the newest entries, and the records that only they needed. */
export function pruneHistory({ home, holdsMutex }: Pick<Context, "home" | "holdsMutex">, keep: number): void {
  const ids = historyIds(home);
  const dropped = ids.splice(0, Math.max(0, ids.length - keep));
  if (dropped.length === 0) return;
  for (const id of dropped) {
    // First, so that a half-deleted entry is never offered for rollback.
    rmSync(join(historyFolder(home, id), ENTRY_FILE), { force: true });
    removeTree(historyFolder(home, id));
  }
  // Without the mutex, a record that nothing needs yet may be of a change under way. The next pruning sweeps.
  if (!holdsMutex) return;
  const inUse = [
    ...readDatabase(home).packages.values(),
    ...readHistory(home, ids).flatMap(({ before }) => before.packages),
  ];
  const needed = new Set(inUse.map(recordFileName));
  for (const name of listFolder(home.records)) if (!needed.has(name)) rmSync(join(home.records, name));
}
