import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Context } from "../../context/context.js";
import { PREFIX_FOLDER } from "../../context/home-layout.js";
import type { Claim } from "../../package/claim.js";
import { parentOf, pathBelow } from "../../package/mapping/relative-path.js";
import { messageOf } from "../../system/error.js";
import { inspect, removeFolderIfEmpty } from "../../system/files.js";
import { moveFile, replaceFile, withdrawFile } from "../../system/move-file.js";
import { toStored, writeDatabase } from "../database.js";
import { writeHistoryEntry } from "../history.js";
import { limitCache } from "../home/cache-limit.js";
import { type Ownership, shownPath } from "../ownership.js";
import { writeRecord } from "../record.js";
import { saveEditedFiles } from "./edited-files.js";
import { type Journal, workFolders, writeJournal } from "./journal.js";
import { recover } from "./recover.js";
import type { ChangeSummary, Transaction } from "./transaction.js";

/**
 * Synchronous on purpose: Ctrl-C is handled before it or after it, never inside. Replacing the database is the
 * commit point. Whatever happens, `recover` then undoes the transaction or completes it.
 */
export function commit(
  context: Context,
  ownership: Ownership,
  transaction: Transaction,
  about: { command: string; changes: ChangeSummary[] },
  claims: readonly Claim[],
): number {
  const { home } = context;
  const folders = workFolders(home);
  const id = ownership.database.transaction + 1;
  const journal = journalOf(context, id, transaction);
  const edited = saveEditedFiles(context, ownership, journal, transaction);
  writeHistoryEntry(folders.transaction, {
    id,
    time: new Date().toISOString(),
    ...about,
    before: toStored(ownership.database),
  });
  writeJournal(folders.transaction, journal);
  try {
    for (const [name, record] of transaction.records) writeRecord(home, { name, record: id }, record);
    applySteps(context, journal);
    writeDatabase(home, { transaction: id, packages: transaction.packages, claims });
  } finally {
    try {
      recover(context);
    } catch (error) {
      context.report({
        type: "warning",
        message: `the next command will finish tidying up: ${messageOf(error)}`,
      });
    }
  }
  for (const path of edited) {
    context.report({
      type: "warning",
      message: `you had edited ${path}; your copy is kept at ${join(home.saved, String(id), path)}`,
    });
  }
  limitCache(context);
  return id;
}

function journalOf(
  context: Context,
  id: number,
  { removals, puts, oldFolders, newFolders }: Transaction,
): Journal {
  const linkAt = linkFinder(context);
  const links = new Set(removals.flatMap((location) => linkAt(parentOf(location)) ?? []));
  for (const link of links) {
    context.report({
      type: "warning",
      message: `${shownPath(link)} is now a link; it and the files behind it stay`,
    });
  }
  const present = removals.filter((location) => {
    if (linkAt(parentOf(location))) return false;
    const stats = inspect(join(context.home.root, location));
    if (stats && !stats.isDirectory()) return true;
    context.report({
      type: "warning",
      message: `${shownPath(location)} ${stats ? "is now a folder, which stays" : "was already gone"}`,
    });
    return false;
  });
  const steps = [
    ...present.map((location) => ({ location, displaces: true })),
    ...puts.map(({ location, staged, replaces }) => ({
      location,
      staged: basename(staged),
      displaces: replaces,
    })),
  ];
  const existing = oldFolders.filter(
    (folder) => !linkAt(folder) && inspect(join(context.home.root, folder))?.isDirectory(),
  );
  return { id, oldFolders: existing, newFolders, steps };
}

/** Finds the link, if any, that stands for a folder or one of its parents. What lies behind it is not ours. */
function linkFinder({ home }: Context): (folder: string) => string | undefined {
  const known = new Map<string, string | undefined>();
  const linkAt = (folder: string): string | undefined => {
    if (!pathBelow(PREFIX_FOLDER, folder)) return undefined;
    if (!known.has(folder)) {
      const link =
        linkAt(parentOf(folder)) ?? (inspect(join(home.root, folder))?.isSymbolicLink() ? folder : undefined);
      known.set(folder, link);
    }
    return known.get(folder);
  };
  return linkAt;
}

function applySteps({ home }: Context, { steps, oldFolders, newFolders }: Journal): void {
  const { staging, transaction } = workFolders(home);
  steps.forEach(({ location, staged }, index) => {
    if (staged === undefined) withdrawFile(`${home.root}/${location}`, `${transaction}/${index}`, home.root);
  });
  for (const folder of oldFolders) removeFolderIfEmpty(`${home.root}/${folder}`);
  for (const folder of newFolders) mkdirSync(`${home.root}/${folder}`, { recursive: true });
  steps.forEach(({ location, staged, displaces }, index) => {
    if (staged === undefined) return;
    if (displaces) replaceFile(`${staging}/${staged}`, `${home.root}/${location}`, `${transaction}/${index}`);
    else moveFile(`${staging}/${staged}`, `${home.root}/${location}`);
  });
}
