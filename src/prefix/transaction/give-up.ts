import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { Context } from "../../context/context.js";
import type { HomeLayout } from "../../context/home-layout.js";
import { messageOf, toClydeError } from "../../system/error.js";
import { isDiskFull, listFolder } from "../../system/files.js";
import { moveFile } from "../../system/move-file.js";
import { readDatabase } from "../database.js";
import { readJournal, workFolders } from "./journal.js";
import { isCommitted, recover, undo } from "./recover.js";

const SUFFIX = ".given-up-";

/**
 * The way out of a change that cannot be recovered: what can be undone is, and the work folder is set aside
 * with all that it displaced. The database is right either way, so a repair can then restore the files.
 */
export function recoverOrGiveUp(context: Context): void {
  const { home, report } = context;
  try {
    recover(context);
  } catch (error) {
    // Free space or a newer clyde will recover it whole, and a repair needs the database.
    if (isDiskFull(error) || toClydeError(error).code === "newer-format") throw error;
    readDatabase(home);
    if (!existsSync(home.work)) return;
    const tolerate = (step: () => void): void => {
      try {
        step();
      } catch (failure) {
        report({ type: "warning", message: `could not undo a step: ${messageOf(failure)}` });
      }
    };
    tolerate(() => {
      const journal = readJournal(workFolders(home).transaction);
      if (journal && !isCommitted(home, journal)) undo(context, journal, tolerate);
    });
    // Within its parent, which takes no right to the folder itself.
    const aside = `${home.work}${SUFFIX}${Date.now()}`;
    moveFile(home.work, aside);
    report({ type: "notice", message: `An interrupted change was given up; its files are in ${aside}` });
  }
}

export function abandonedChanges({ root, work }: HomeLayout): string[] {
  return listFolder(root)
    .filter((name) => name.startsWith(basename(work) + SUFFIX))
    .map((name) => join(root, name));
}
