import type { Context } from "../../../context/context.js";
import type { Declaration } from "../../../manifest/declaration.js";
import { checkGroups } from "../../../manifest/manifest.js";
import type { Claim } from "../../../package/claim.js";
import { claimsOn, manifestOf } from "../../../package/claim.js";
import type { Resolution } from "../../../package/resolution.js";
import { PrefixChange } from "../../../pipeline/change-prefix.js";
import type { Outcome } from "../../../pipeline/outcome.js";
import { furnishHome } from "../../../prefix/home/create-home.js";
import type { EntryClaim } from "../../../resolve/manifest-claims.js";
import { selectFromLock } from "../../../resolve/manifest-claims.js";
import { contextFor, hideFromGit } from "../manifest-context.js";
import { ManifestStores } from "./manifest-stores.js";
import { othersIn, planSync } from "./plan-sync.js";
import { lockReportOf, saveLockIfAllowed } from "./save-lock.js";
import { shareAssets } from "./share-assets.js";
import { type LockReport, updateLock } from "./update-lock.js";

export interface ApplyOptions {
  groups?: readonly string[] | undefined;
  /** Also remove what was installed by hand. */
  prune?: boolean | undefined;
  /** Fail if the lock is out of date, and clone no store. */
  locked?: boolean | undefined;
  dryRun?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
  acceptChangedSigner?: boolean | undefined;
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
  /** Saves the manifest when only the commit is left, and gives a way to take that back. */
  save?(): () => void;
  /** Under the home's mutex, once the prefix and the lock are as declared. */
  onSuccess?(declaration: Declaration): void;
}

/** Makes the prefix match a manifest in one transaction, and only then writes the lock. */
export async function applyManifest(
  outer: Context,
  application: Application,
  options: ApplyOptions,
): Promise<SyncOutcome> {
  const { command, read, supply } = application;
  const { dryRun, prune } = options;
  let declaration = await read();
  checkGroups(declaration.manifest, options.groups ?? []);
  if (declaration.manifest.project)
    return (await import("../../project/apply-project.js")).applyProject(outer, application, options);
  let unsave: (() => void) | undefined;
  const save = (): void => {
    unsave ??= application.save?.();
  };
  const claimant = application.claimant ?? declaration.manifest.file;
  const home = contextFor(outer, declaration.manifest);
  const change = new PrefixChange(home, {
    command,
    dryRun,
    allOrNothing: true,
    createsHome: true,
    syncing: claimant,
    beforeCommit: save,
  });
  let stores: ManifestStores | undefined;
  let lock: LockReport;
  try {
    await change.open();
    const { context, database } = change;
    if (context.holdsMutex) declaration = await read();
    if (context.holdsMutex && home !== outer) {
      hideFromGit(context);
      // Its scripts and launchers hold its path, which changes when the project moves.
      furnishHome(context);
    }
    const { manifest, lockfilePath } = declaration;
    stores = supply ? undefined : new ManifestStores(context, manifest, outer);
    const others = othersIn(database, declaration, { claimant, prune });
    const updated = await updateLock(
      context,
      declaration,
      others,
      options.locked ? undefined : stores,
      options,
    );

    const wasSynced = ({ name }: Claim): boolean =>
      claimsOn(database.claims, name).some((claim) => manifestOf(claim) === claimant);
    const groups = [undefined, ...(options.groups ?? []), ...context.settings.default_groups];
    const isChosen = (claim: EntryClaim): boolean =>
      groups.includes(claim.entry.group) || (application.keepsGroups === true && wasSynced(claim));
    const selected = await selectFromLock(context, manifest, updated, context.host.platform, isChosen);
    const plan = await planSync(context, database, others, selected, { claimant, lockfilePath });
    tellOfLeavingGroups(
      context,
      updated.claims.filter((claim) => wasSynced(claim) && !isChosen(claim) && !plan.wanted.has(claim.name)),
    );

    const arriving = [...plan.wanted.values()].flatMap(({ resolution }) => resolution ?? []);
    if (context.holdsMutex) {
      shareAssets(outer, context, arriving);
      await supply?.(context, arriving);
      await stores?.makeAvailable(!options.locked && !context.settings.offline);
    }
    const isDone = await change.commit(plan).catch((error) => {
      unsave?.();
      throw error;
    });
    if (isDone) {
      save();
      shareAssets(context, outer, arriving);
      if (updated.report.changed) declaration = saveLockIfAllowed(outer, declaration, updated);
      application.onSuccess?.(declaration);
    }
    lock = lockReportOf(declaration, updated, dryRun);
  } finally {
    stores?.close();
    await change.close();
  }
  return { ...(await change.finish()), manifest: declaration.manifest.foundAt, lock };
}

function tellOfLeavingGroups({ report, host }: Context, leaving: readonly EntryClaim[]): void {
  for (const group of new Set(leaving.map(({ entry }) => entry.group))) {
    const message = `The ${group} group goes, since it was not asked for. To keep it on this machine, list it under default_groups in ${host.configFile}`;
    report({ type: "notice", message });
  }
}
