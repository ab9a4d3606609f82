import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import type { HomeLayout } from "../../context/home-layout.js";
import { inspect, listFolder, removeFolderIfEmpty, removeTree } from "../../system/files.js";
import { moveFile } from "../../system/move-file.js";
import { readDatabase } from "../database.js";
import { pruneHistory } from "../history.js";
import { type Journal, readJournal, workFolders } from "./journal.js";

/**
 * Completes or undoes the transaction in the work folder, then clears that folder. It may itself be killed at
 * any point and run again. The caller holds the lock.
 */
export function recover({ home, settings }: Context): "completed" | "undone" | undefined {
  if (!existsSync(home.work)) return undefined;
  const journal = readJournal(workFolders(home).transaction);
  const committed = journal && readDatabase(home).transaction >= journal.id;
  if (journal && committed) {
    complete(home, journal);
    pruneHistory(home, settings.history_limit);
  } else if (journal) undo(home, journal);
  removeTree(home.work);
  return journal && (committed ? "completed" : "undone");
}

function complete(home: HomeLayout, { id }: Journal): void {
  const { saved, transaction } = workFolders(home);
  for (const [from, folder] of [
    [saved, home.saved],
    [transaction, home.history],
  ] as const) {
    if (!existsSync(from)) continue;
    const to = join(folder, String(id));
    mkdirSync(folder, { recursive: true });
    // The number is taken only if the database was put back from a backup.
    if (existsSync(to)) moveFile(to, `${to}.before-${Date.now()}`);
    moveFile(from, to);
  }
}

function undo(home: HomeLayout, { id, steps, oldFolders, newFolders }: Journal): void {
  const { staging, transaction } = workFolders(home);
  const putBack = (index: number, location: string): void => {
    if (inspect(`${transaction}/${index}`)) moveFile(`${transaction}/${index}`, `${home.root}/${location}`);
  };
  mkdirSync(staging, { recursive: true });
  steps.forEach(({ location, staged, displaces }, index) => {
    if (staged === undefined) return;
    if (displaces) putBack(index, location);
    // Moved back rather than deleted, which is how a second run knows that this step is undone.
    else if (!inspect(`${staging}/${staged}`) && inspect(`${home.root}/${location}`)) {
      moveFile(`${home.root}/${location}`, `${staging}/${staged}`);
    }
  });
  for (const folder of newFolders.toReversed()) removeFolderIfEmpty(`${home.root}/${folder}`);
  for (const folder of oldFolders) mkdirSync(`${home.root}/${folder}`, { recursive: true });
  steps.forEach(({ location, staged }, index) => {
    if (staged === undefined) putBack(index, location);
  });
  for (const name of listFolder(home.records))
    if (name.startsWith(`${id}-`)) rmSync(join(home.records, name));
  // First, because the journal cannot be undone again once the staging folder is partly gone.
  rmSync(join(transaction, "journal.json"));
}
