import type { Context } from "../../context/context.js";
import { type Declaration, declarationOf, saveLockfile } from "../../manifest/declaration.js";
import type { Lockfile } from "../../manifest/lockfile/lockfile.js";
import { lockedNameOf } from "../../manifest/lockfile/lockfile.js";
import { parseLocator } from "../../package/request.js";
import { withCurrentClaims } from "../../prefix/current-claims.js";
import { EMPTY_DATABASE } from "../../prefix/database.js";
import { readSettledDatabase, withHomeMutex } from "../../prefix/home/home-mutex.js";
import { ClydeError } from "../../system/error.js";
import { didYouMean } from "../../system/suggest.js";
import { storesContextOf } from "../project/project-stores.js";
import { contextFor, hideFromGit, type ManifestOptions, requireManifest } from "./manifest-context.js";
import { ManifestStores } from "./steps/manifest-stores.js";
import { othersIn } from "./steps/plan-sync.js";
import { type LockReport, type UpdatedLock, updateLock } from "./steps/update-lock.js";

export interface LockOptions extends ManifestOptions {
  /** Refresh the stores, and move these packages, or with `true` all, to the newest release allowed. */
  upgrade?: boolean | readonly string[] | undefined;
  /** Fail if the lock is out of date. */
  locked?: boolean | undefined;
  dryRun?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
  acceptChangedSigner?: boolean | undefined;
}

/** Brings the lock in line with the manifest. It installs nothing. */
export async function lock(context: Context, options: LockOptions = {}): Promise<LockReport> {
  return (await lockManifest(context, options)).resolved.report;
}

export async function lockManifest(
  outer: Context,
  options: LockOptions,
): Promise<{ context: Context; declaration: Declaration; resolved: UpdatedLock }> {
  const read = async (): Promise<Declaration> =>
    declarationOf(outer, await requireManifest(outer, options.file));
  const home = contextFor(outer, (await read()).manifest);
  const work = async (context: Context) => {
    if (context.holdsMutex && home !== outer) hideFromGit(context);
    const declaration = await read();
    const { manifest } = declaration;
    const stores = manifest.project
      ? new ManifestStores(storesContextOf(context, manifest), manifest, context)
      : new ManifestStores(context, manifest, outer);
    const named =
      typeof options.upgrade === "object"
        ? options.upgrade.map((word) => lockedName(declaration.lock, word))
        : undefined;
    const upgrades = (name: string): boolean => named?.includes(name) ?? options.upgrade === true;
    try {
      if (options.upgrade) await stores.refresh();
      const database = manifest.project
        ? EMPTY_DATABASE
        : await withCurrentClaims(context, readSettledDatabase(context));
      const resolved = await updateLock(
        context,
        declaration,
        othersIn(database, declaration, { claimant: manifest.file }),
        options.locked ? undefined : stores,
        { ...options, upgrades },
      );
      for (const name of named ?? []) requireLocked(resolved.lock, name);
      if (resolved.report.changed && !options.dryRun) saveLockfile(declaration, resolved.lock);
      return { context: home, declaration, resolved };
    } finally {
      stores.close();
    }
  };
  return options.dryRun || options.locked ? work(home) : withHomeMutex(home, work);
}

/** The name in the lock of a package given as the manifest writes it. */
function lockedName(lock: Lockfile | undefined, word: string): string {
  const locator = parseLocator(word);
  if (locator.kind === "store") return lockedNameOf(lock, locator) ?? locator.name;
  return [...(lock ?? [])].find(([, { source }]) => Object.values(source).includes(word))?.[0] ?? word;
}

function requireLocked(lock: Lockfile, name: string): void {
  if (lock.has(name)) return;
  throw new ClydeError("not-found", `the manifest neither lists ${name} nor depends on it`, {
    hint: didYouMean(name, lock.keys()) ?? `run \`clyde add ${name}\``,
  });
}
