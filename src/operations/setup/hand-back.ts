import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../context/context.js";
import { requestedOf } from "../../package/claim.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import { restoreRustProgram } from "../../prefix/adoption/replace-program.js";
import { backupFolder, findRustClyde, hasBackup, type RustClyde } from "../../prefix/adoption/rust-clyde.js";
import { rustDatabase } from "../../prefix/adoption/rust-home.js";
import { hasDatabase, type Installed } from "../../prefix/database.js";
import { withHomeMutex } from "../../prefix/home/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import { removeCheckout } from "../../sources/store/checkout/remove.js";
import { MAIN_STORE } from "../../sources/store/store-list.js";
import { ClydeError } from "../../system/error.js";
import { listFolder, removeTree } from "../../system/files.js";

/** A package that had to go, because the Rust Clyde does not know its files. */
export interface RemovedPackage {
  name: string;
  requirement: string;
  /** Whether the Rust Clyde can install it. */
  isInMainStore: boolean;
}

/**
 * Undoes an adoption. We cannot write the Rust Clyde's database, so both programs drop the packages on which they
 * disagree, and the rest stay as they are. Safe to run again.
 */
export async function handBack(outer: Context): Promise<RemovedPackage[]> {
  const { home } = outer;
  if (!hasDatabase(home) || !existsSync(rustDatabase(home)) || !hasBackup(outer)) {
    throw new ClydeError("no-home", `${home.root} has no Rust Clyde to go back to`, {
      hint: "to start afresh with the Rust Clyde, run its `setup` with another CLYDE_HOME",
    });
  }
  const rust = await findRustClyde(outer);
  const kept = new Set(["clyde"]);
  const removed: RemovedPackage[] = [];
  const { failures } = await changePrefix(
    outer,
    { command: "setup", allOrNothing: true },
    async ({ packages, claims }) => {
      for (const installed of packages.values()) {
        const { name, origin } = installed;
        const isInMainStore = origin.kind === "store" && origin.store === MAIN_STORE;
        if (isKnownTo(rust, outer, installed)) kept.add(name);
        else removed.push({ name, requirement: requestedOf(claims, name), isInMainStore });
      }
      const wanted = new Map([...packages].filter(([name]) => kept.has(name)));
      return { wanted, claims: claims.filter(({ name }) => kept.has(name)), failures: [] };
    },
  );
  if (failures[0]) throw failures[0].error;

  await withHomeMutex(outer, async (context) => {
    for (const { name } of rust.packages) if (!kept.has(name)) await rust.uninstall(name);
    // One that holds the user's work moves to `saved`.
    for (const name of listFolder(home.otherStores))
      await removeCheckout(context, name, join(home.otherStores, name));
    restoreRustProgram(context);
    removeOwnState(context);
  });
  return removed;
}

function isKnownTo(rust: RustClyde, { home }: Context, installed: Installed): boolean {
  const known = rust.packages.find(({ name }) => name === installed.name);
  const files = new Set(known?.files);
  return (
    known?.version === installed.version &&
    readRecord(home, installed).files.every(({ path }) => files.has(path))
  );
}

/** The database goes first: without it, the home is the Rust Clyde's again. */
function removeOwnState(context: Context): void {
  const { root, prefix, scripts, mainStore, saved, mutex, database, ...own } = context.home;
  for (const path of [
    database,
    dirname(database),
    ...Object.values(own),
    join(root, "index"),
    backupFolder(context),
  ])
    removeTree(path);
}
