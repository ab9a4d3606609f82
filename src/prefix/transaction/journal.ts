import { join } from "node:path";
import type { HomeLayout } from "../../context/home-layout.js";
import { type JsonFormat, readVersioned, writeVersioned } from "../../system/versioned-json.js";

/**
 * The steps of a commit, in order, written before the first of them. The file that step N displaces is kept
 * as `N` beside the journal. After the commit, that folder becomes the history entry.
 */
export interface Journal {
  id: number;
  oldFolders: string[];
  newFolders: string[];
  /** A step without `staged` is a removal. `staged` is a name in the staging folder. */
  steps: { location: string; staged?: string; displaces: boolean }[];
}

const JOURNAL: JsonFormat<Journal> = {
  label: "journal",
  version: 1,
  isValid: ({ id, steps, oldFolders, newFolders }) =>
    Number.isInteger(id) && [steps, oldFolders, newFolders].every(Array.isArray),
  remedy: "run `clyde repair`, which gives the change up and restores the packages",
};

export function workFolders({ work }: HomeLayout): { staging: string; transaction: string; saved: string } {
  return {
    staging: join(work, "staging"),
    transaction: join(work, "transaction"),
    saved: join(work, "saved"),
  };
}

export function journalFile(folder: string): string {
  return join(folder, "journal.json");
}

export function readJournal(folder: string): Journal | undefined {
  return readVersioned(journalFile(folder), JOURNAL);
}

export function writeJournal(folder: string, journal: Journal): void {
  writeVersioned(journalFile(folder), JOURNAL, journal);
}
