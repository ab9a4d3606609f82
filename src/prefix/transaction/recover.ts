import { existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../context/context.js";
import type { HomeLayout } from "../../context/home-layout.js";
import { inspect, listFolder, removeFolderIfEmpty, removeTree } from "../../system/files.js";
import { copyEntry, moveFile } from "../../system/move-file.js";
import { isRustHome, readDatabase } from "../database.js";
import { pruneHistory } from "../history.js";
import { keepReserve } from "../home/reserve.js";
import { shownPath } from "../ownership.js";
import { type Journal, journalFile, readJournal, workFolders } from "./journal.js";

/**
 * Completes or undoes the transaction in the work folder, then clears that folder. It may itself be killed at
 * any point and run again. The caller holds the mutex.
 */
export function recover(context: Context): "completed" | "undone" | undefined {
  const { home, settings } = context;
  if (!existsSync(home.work)) return undefined;
  const journal = readJournal(workFolders(home).transaction);
  const committed = journal && isCommitted(home, journal);
  if (journal && committed) {
    complete(home, journal);
    pruneHistory({ home, holdsMutex: true }, settings.history_limit);
  } else if (journal) {
    undo(context, journal, (step) => step());
    // First, because the journal cannot be undone again once the staging folder is partly gone.
    rmSync(journalFile(workFolders(home).transaction));
  }
  removeTree(home.work);
  if (committed) keepReserve(home);
  return journal && (committed ? "completed" : "undone");
}

export function isCommitted(home: HomeLayout, { id }: Journal): boolean {
  return !isRustHome(home) && readDatabase(home).transaction >= id;
}

function complete(home: HomeLayout, { id }: Journal): void {
  const { saved, transaction } = workFolders(home);
  for (const [from, folder] of [
    [saved, home.saved],
    [transaction, home.history],
  ] as const) {
    // Transaction 0 is an adoption, and there is no state before it to return to.
    if (!existsSync(from) || id === 0) continue;
    const to = join(folder, String(id));
    mkdirSync(folder, { recursive: true });
    // The number is taken only if the database was put back from a backup.
    if (existsSync(to)) moveFile(to, `${to}.before-${Date.now()}`);
    moveFile(from, to);
  }
}

/** `attempt` runs each step, and decides whether one that fails ends the undo. */
export function undo(
  context: Context,
  { id, steps, oldFolders, newFolders }: Journal,
  attempt: (step: () => void) => void,
): void {
  const { home } = context;
  const { staging, transaction } = workFolders(home);
  const { keepIfEdited, moveAway } = userFileKeeper(context, id);
  const putBack = (index: number, location: string): void => {
    if (!inspect(`${transaction}/${index}`)) return;
    if (inspect(`${home.root}/${location}`)?.isDirectory()) moveAway(location);
    else keepIfEdited(location);
    moveFile(`${transaction}/${index}`, `${home.root}/${location}`);
  };
  mkdirSync(staging, { recursive: true });
  const takeBack = (staged: string, location: string): void => {
    if (inspect(`${staging}/${staged}`) || !inspect(`${home.root}/${location}`)) return;
    keepIfEdited(location);
    // Moved back rather than deleted, which is how a second run knows that this step is undone.
    moveFile(`${home.root}/${location}`, `${staging}/${staged}`);
  };
  const remake = (folder: string): void => {
    if (inspect(`${home.root}/${folder}`)?.isFile()) moveAway(folder);
    mkdirSync(`${home.root}/${folder}`, { recursive: true });
  };
  steps.forEach(({ location, staged, displaces }, index) => {
    if (staged !== undefined)
      attempt(() => (displaces ? putBack(index, location) : takeBack(staged, location)));
  });
  for (const folder of newFolders.toReversed()) attempt(() => removeFolderIfEmpty(`${home.root}/${folder}`));
  for (const folder of oldFolders.toReversed()) attempt(() => remake(folder));
  steps.forEach(({ location, staged }, index) => {
    if (staged === undefined) attempt(() => putBack(index, location));
  });
  for (const name of listFolder(home.records))
    if (name.startsWith(`${id}-`)) rmSync(join(home.records, name));
}

/** Days may pass between a kill and its undo, and the user may have worked in the prefix since. */
function userFileKeeper(
  { home, report }: Context,
  id: number,
): Record<"keepIfEdited" | "moveAway", (location: string) => void> {
  const began = statSync(journalFile(workFolders(home).transaction)).mtimeMs;
  const folder = join(home.saved, `${id}.undone-${Date.now()}`);
  const keep = (location: string, transfer: (from: string, to: string) => void): void => {
    const copy = join(folder, shownPath(location));
    mkdirSync(dirname(copy), { recursive: true });
    transfer(join(home.root, location), copy);
    report({
      type: "warning",
      message: `you had edited ${shownPath(location)}; your copy is kept at ${copy}`,
    });
  };
  return {
    keepIfEdited: (location) => {
      const stats = inspect(join(home.root, location));
      // All that we staged is older than the journal.
      if (stats && !stats.isDirectory() && stats.mtimeMs > began) keep(location, copyEntry);
    },
    moveAway: (location) => keep(location, moveFile),
  };
}
