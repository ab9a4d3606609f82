import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import type { Context } from "../../context/context.js";
import { type Declaration, saveLockfile } from "../../manifest/declaration.js";
import type { ManifestEntry } from "../../manifest/manifest.js";
import type { Resolution } from "../../package/resolution.js";
import { changePrefix, type Outcome, type Planner } from "../../pipeline/change-prefix.js";
import { furnishHome } from "../../prefix/create-home.js";
import { checkGroups, selectFromLock } from "../../resolve/lockfile/select-entries.js";
import { refuseClashWithOtherManifests } from "../../resolve/other-manifests.js";
import { planSync } from "../../resolve/plan-sync.js";
import { messageOf, systemCode } from "../../system/error.js";
import { contextFor, hideFromGit } from "./manifest-context.js";
import { ManifestStores } from "./manifest-stores.js";
import { type LockReport, type ResolvedLock, resolveLock } from "./resolve-lock.js";

export interface ApplyOptions {
  groups?: readonly string[] | undefined;
  /** Also remove what was installed by hand. */
  prune?: boolean | undefined;
  /** Fail if the lock is out of date, and clone no store. */
  locked?: boolean | undefined;
  dryRun?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
}

export interface SyncOutcome extends Outcome {
  manifest: string;
  lock: LockReport;
}

/** What differs between sync, add, drop and a sync from a bundle. */
export interface Application {
  command: string;
  /** Called at once, so that bad input makes no home, and again under the home's mutex. */
  read(): Promise<Declaration>;
  /** What the database records as wanting the packages, if not the manifest's path. */
  claimant?: string;
  /** Leave the groups installed that an earlier sync chose. */
  keepsGroups?: boolean;
  /** Puts the assets in the cache, and so stands in for the network and the stores. */
  supply?(context: Context, resolutions: Resolution[]): Promise<void>;
  /** Under the home's mutex, once the prefix and the lock are as declared. */
  onSuccess?(declaration: Declaration): void;
}

/** Makes the prefix match a manifest in one transaction, and only then writes the lock. */
export async function applyManifest(
  outer: Context,
  application: Application,
  options: ApplyOptions,
): Promise<SyncOutcome> {
  const { groups = [], prune = false, dryRun } = options;
  let declaration = await application.read();
  checkGroups(declaration.manifest, groups);
  const home = contextFor(outer, declaration.manifest);
  let resolved!: ResolvedLock;

  const planner: Planner = async (database, context) => {
    if (!dryRun) declaration = await application.read();
    if (!dryRun && home !== outer) {
      hideFromGit(context);
      // Its scripts and launchers hold its path, which changes when the project moves.
      furnishHome(context);
    }
    const { manifest } = declaration;
    const stores = application.supply ? undefined : new ManifestStores(context, manifest, outer);
    try {
      resolved = await resolveLock(
        context,
        declaration,
        database,
        options.locked ? undefined : stores,
        options,
      );
    } finally {
      stores?.close();
    }
    const isChosen = ({ group }: ManifestEntry, name: string): boolean =>
      group === undefined ||
      groups.includes(group) ||
      (application.keepsGroups === true &&
        database.packages.get(name)?.intent.manifests.includes(manifest.file) === true);
    const selected = selectFromLock(context, manifest, resolved, context.host.platform, isChosen);
    const exists = (other: string): boolean => !isAbsolute(other) || existsSync(other);
    const plan = planSync(database, selected, {
      manifest: application.claimant ?? manifest.file,
      prune,
      exists,
    });
    await refuseClashWithOtherManifests(outer, manifest, database, plan);

    const arriving = [...plan.wanted.values()].flatMap(({ resolution }) => resolution ?? []);
    for (const message of arriving.flatMap(({ name }) => selected.get(name)?.notes ?? []))
      context.report({ type: "notice", message });
    if (dryRun) return plan;
    await application.supply?.(context, arriving);
    await stores?.makeAvailable(!options.locked && !context.settings.offline);
    return plan;
  };
  const onSuccess = (): void => {
    if (resolved.report.changed) declaration = saveLockIfAllowed(outer, declaration, resolved);
    application.onSuccess?.(declaration);
  };
  const { command } = application;
  const outcome = await changePrefix(
    home,
    { command, dryRun, allOrNothing: true, createsHome: true, onSuccess },
    planner,
  );
  const lock =
    dryRun || declaration.lock === resolved.lock
      ? resolved.report
      : { ...resolved.report, changed: false, changes: [] };
  return { ...outcome, manifest: declaration.manifest.foundAt, lock };
}

/** A manifest in a read-only place still installs. */
function saveLockIfAllowed(context: Context, declaration: Declaration, { lock }: ResolvedLock): Declaration {
  try {
    return saveLockfile(declaration, lock);
  } catch (error) {
    if (!["EACCES", "EPERM", "EROFS"].includes(systemCode(error) ?? "")) throw error;
    context.report({ type: "warning", message: `the versions are not locked: ${messageOf(error)}` });
    return { ...declaration, lockStamp: undefined };
  }
}
