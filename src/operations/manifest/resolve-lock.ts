import type { Context } from "../../context/context.js";
import type { Declaration } from "../../manifest/declaration.js";
import { assetsOf } from "../../manifest/lockfile/lockfile.js";
import { entryKey } from "../../manifest/manifest.js";
import type { Database } from "../../prefix/database.js";
import { type LockChange, lockChanges } from "../../resolve/lockfile/lock-changes.js";
import { type LockRequest, type UpdatedLock, updateLock } from "../../resolve/lockfile/update-lock.js";
import { lockedVersions } from "../../sources/lockfile-source.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import type { ManifestStores } from "./manifest-stores.js";

/** What a command did to the lock, or in a dry run would do. */
export interface LockReport {
  file: string;
  /** Also true for a first lock with no package in it. */
  changed: boolean;
  changes: LockChange[];
}

export interface ResolvedLock extends UpdatedLock {
  report: LockReport;
}

type Options = Pick<LockRequest, "upgrades" | "acceptChangedChecksum">;

/** The lock that the manifest calls for. Without stores, anything but the existing lock is an error. */
export async function resolveLock(
  context: Context,
  declaration: Declaration,
  database: Database,
  stores: ManifestStores | undefined,
  options: Options = {},
): Promise<ResolvedLock> {
  const { manifest, lock: previous, lockfilePath } = declaration;
  if (!stores && !previous) {
    const names = manifest.entries.map(({ locator }) => entryKey(locator)).join(", ");
    throw outOfDate(`there is no ${lockfilePath}${names && ` to lock ${names}`}`);
  }
  const find: LockRequest["find"] = async (locator, requirement) => {
    if (stores)
      return stores.find(locator, requirement, { installed: database.packages, locked: assetsOf(previous) });
    const locked = locator.kind === "store" ? previous?.get(locator.name) : undefined;
    const problem = locked
      ? `its ${entryKey(locator)} ${lockedVersions(locked)[0]} is no longer what is asked for`
      : `it lacks ${entryKey(locator)}${requirement === "*" ? "" : ` ${requirement}`}`;
    throw outOfDate(`the lock is out of date: ${problem}`);
  };
  const { upgrades, acceptChangedChecksum } = options;
  const update = (): Promise<UpdatedLock> =>
    updateLock(context, {
      manifest,
      previous: previous ?? new Map(),
      database,
      find,
      upgrades,
      acceptChangedChecksum,
    });
  const updated = await update().catch(async (error) => {
    // The manifest may be newer than this machine's clone of a store.
    const mayBeStale = ["not-found", "no-release", "dependency"].includes(toClydeError(error).code);
    if (mayBeStale && (await stores?.refresh())) return update();
    throw error;
  });
  const changes = lockChanges(previous, updated.lock);
  if (!stores && changes.length > 0) {
    const names = changes.map(({ name }) => name).join(", ");
    throw outOfDate(`${lockfilePath} is out of date: it holds more of ${names} than the manifest asks for`);
  }
  for (const message of updated.notes) context.report({ type: "notice", message });
  return { ...updated, report: { file: lockfilePath, changed: !previous || changes.length > 0, changes } };
}

function outOfDate(message: string): ClydeError {
  return new ClydeError("out-of-date", message, {
    hint: "run `clyde lock`, and keep clyde.lock with the manifest",
  });
}
