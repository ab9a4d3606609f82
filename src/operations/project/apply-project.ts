import type { Context } from "../../context/context.js";
import { environmentAt } from "../../environment/environment.js";
import { layoutOf, projectFolder, readProject, snapshotInForce } from "../../environment/synced-project.js";
import { checkGroups } from "../../manifest/manifest.js";
import { type Resolution, recipeOf } from "../../package/resolution.js";
import { ensureEnvironment, isWhole } from "../../pipeline/environments/environments.js";
import { environmentId } from "../../pipeline/environments/identity.js";
import { changesOf, type Plan } from "../../pipeline/plan.js";
import { type Database, EMPTY_DATABASE, hasDatabase, readDatabase } from "../../prefix/database.js";
import { limitCache } from "../../prefix/home/cache-limit.js";
import { announceHome, ensureHome } from "../../prefix/home/create-home.js";
import { withHomeMutex } from "../../prefix/home/home-mutex.js";
import { selectFromLock } from "../../resolve/manifest-claims.js";
import type { Choice } from "../../resolve/resolve.js";
import { confirmProvenance } from "../../resolve/verify-release.js";
import { writeHookFiles } from "../../shell/home-files.js";
import type { Application, ApplyOptions, SyncOutcome } from "../manifest/steps/apply-manifest.js";
import { ManifestStores } from "../manifest/steps/manifest-stores.js";
import { claimsFor } from "../manifest/steps/plan-sync.js";
import { lockReportOf, saveLockIfAllowed } from "../manifest/steps/save-lock.js";
import { updateLock } from "../manifest/steps/update-lock.js";
import { storesContextOf } from "./project-stores.js";
import { recordSnapshot } from "./record-snapshot.js";

/** Builds the environment that a project's lock calls for. The user's prefix, pins and history play no part. */
export async function applyProject(
  outer: Context,
  application: Application,
  options: ApplyOptions,
): Promise<SyncOutcome> {
  if (options.dryRun) return apply(outer, application, options);
  let createdHome = false;
  try {
    return await withHomeMutex(outer, (context) => {
      createdHome = ensureHome(context);
      writeHookFiles(context);
      return apply(context, application, options);
    });
  } finally {
    if (createdHome) announceHome(outer);
  }
}

async function apply(
  context: Context,
  application: Application,
  options: ApplyOptions,
): Promise<SyncOutcome> {
  const { home, host, settings } = context;
  const dryRun = options.dryRun === true;
  let declaration = await application.read();
  const { manifest } = declaration;
  checkGroups(manifest, options.groups ?? []);
  const folder = projectFolder(home, manifest);
  const last = snapshotInForce(context, manifest) ?? readProject(folder)?.snapshots[0];
  const groups = [
    ...new Set([...(options.groups ?? []), ...((application.keepsGroups && last?.groups) || [])]),
  ];

  const storesContext = storesContextOf(context, manifest);
  const stores = new ManifestStores(storesContext, manifest, context);
  const updated = await updateLock(
    context,
    declaration,
    EMPTY_DATABASE,
    options.locked ? undefined : stores,
    options,
  ).finally(() => stores.close());
  const chosen = [undefined, ...groups, ...settings.default_groups];
  const selected = await selectFromLock(context, manifest, updated, host.platform, ({ entry }) =>
    chosen.includes(entry.group),
  );
  const resolutions = [...selected.values()].map(({ resolution }) => resolution as Resolution);
  const environment = environmentId(context, resolutions);
  const claims = claimsFor(selected, manifest.file);

  const previous = last && layoutOf(home, folder, last);
  const before = previous && hasDatabase(previous) ? readDatabase(previous) : EMPTY_DATABASE;
  const isReady = isWhole(context, environmentAt(home, environment));
  const isRenewed = !isReady && last?.environment === environment;
  const changes = changesOf(before, planOf(before, selected, claims, isRenewed));
  if (!dryRun && !isReady) await application.supply?.(context, resolutions);
  const failures = dryRun || isReady ? [] : await ensureEnvironment(context, resolutions);

  if (!dryRun && failures.length === 0) {
    // Another project may have unpacked them, under laxer rules.
    for (const resolution of resolutions) await confirmProvenance(context, resolution);
    application.save?.();
    // A bundle brings a lock that the project may lack.
    if (updated.report.changed || !declaration.lockStamp)
      declaration = saveLockIfAllowed(context, declaration, updated);
    const ownStores = storesContext === context ? undefined : storesContext.home.root;
    await recordSnapshot(context, declaration, {
      environment,
      groups,
      resolutions,
      claims,
      stores: ownStores,
    });
    if (!isReady) limitCache(context);
  }
  return {
    ...{ changes: failures.length > 0 ? [] : changes, failures, dryRun },
    manifest: manifest.foundAt,
    lock: lockReportOf(declaration, updated, dryRun),
  };
}

/** Only to tell the user what differs from the last sync. */
function planOf(
  before: Database,
  selected: ReadonlyMap<string, Choice>,
  claims: Plan["claims"],
  isRenewed: boolean,
): Plan {
  const wanted = [...selected].map(([name, choice]): [string, Choice] => {
    const isSame =
      !isRenewed && before.packages.get(name)?.recipe === recipeOf(choice.resolution as Resolution);
    return [name, isSame ? { ...choice, resolution: undefined } : choice];
  });
  return { wanted: new Map(wanted), claims, failures: [] };
}
