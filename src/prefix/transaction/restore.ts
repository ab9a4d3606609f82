import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { ClydeError } from "../../system/error.js";
import { inspect } from "../../system/files.js";
import { copyEntry } from "../../system/move-file.js";
import { historyFolder, stateAfter } from "../history.js";
import { inPrefix, Ownership, shownPath } from "../ownership.js";
import type { StagingArea } from "../stage/staging-area.js";
import { readJournal } from "./journal.js";
import { Reservations } from "./reservations.js";
import type { Transaction } from "./transaction.js";

/** The transaction that brings back the prefix as it was after an earlier one, from the files in the history. */
export function restore(context: Context, current: Ownership, area: StagingArea, id: number): Transaction {
  const target = new Ownership(context, stateAfter(context.home, current.database, id));
  const originals = originalsSince(context, id, current.database.transaction);
  const foldersOf = ({ records }: Ownership): Set<string> =>
    new Set([...records.values()].flatMap(({ folders }) => folders.map(inPrefix)));
  const [oldFolders, neededFolders] = [foldersOf(current), foldersOf(target)];
  const isVacated = (location: string): boolean => originals.has(current.at(location)?.location ?? "");
  const isDisposable = (folder: string): boolean => oldFolders.has(folder) && !neededFolders.has(folder);
  const reservations = new Reservations(context, current, isVacated, isDisposable);

  for (const owner of target.database.packages.values()) {
    if (current.database.packages.get(owner.name)?.record === owner.record) continue;
    for (const folder of target.records.get(owner.name)?.folders ?? [])
      reservations.reserveFolder(inPrefix(folder), owner);
  }
  const puts: Transaction["puts"] = [];
  for (const [location, original] of originals) {
    const owned = target.at(location);
    if (original === undefined || !owned || reservations.hasFile(location)) continue;
    if (!inspect(original)) throw incomplete(`its copy of ${shownPath(location)}`);
    // A copy, not a link, so that a later edit cannot reach the history.
    const staged = area.nextPath();
    copyEntry(original, staged);
    puts.push({
      location: owned.location,
      staged,
      replaces: reservations.reserveFile(owned.location, owned.owner),
    });
  }
  return {
    packages: new Map(target.database.packages),
    records: new Map(),
    removals: [...originals.keys()].filter(
      (location) => current.at(location)?.location === location && !reservations.replaces(location),
    ),
    oldFolders: [...oldFolders]
      .filter((folder) => isDisposable(folder) && !reservations.hasFolder(folder))
      .sort()
      .reverse(),
    newFolders: reservations.newFolders,
    puts,
  };
}

/** Each location touched after transaction `id`, with the kept file that it held then, if it held one. */
function originalsSince({ home }: Context, id: number, last: number): Map<string, string | undefined> {
  const originals = new Map<string, string | undefined>();
  for (let later = id + 1; later <= last; later++) {
    const folder = historyFolder(home, later);
    const journal = readJournal(folder);
    if (!journal) throw incomplete(`transaction ${later}`);
    journal.steps.forEach(({ location, displaces }, index) => {
      if (!originals.has(location))
        originals.set(location, displaces ? join(folder, String(index)) : undefined);
    });
  }
  return originals;
}

function incomplete(part: string): ClydeError {
  return new ClydeError("damaged", `the history has lost ${part}`, {
    hint: "install the versions that you want with `clyde install NAME@=VERSION`",
  });
}
