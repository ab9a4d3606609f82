import type { Context } from "../../context/context.js";
import { environmentAt } from "../../environment/environment.js";
import { saveCopies, saveProject } from "../../environment/save-project.js";
import {
  contentOf,
  layoutOf,
  matchingSnapshots,
  projectFolder,
  readProject,
  type Snapshot,
} from "../../environment/synced-project.js";
import type { Declaration } from "../../manifest/declaration.js";
import { readManifest } from "../../manifest/find-manifest.js";
import type { Claim } from "../../package/claim.js";
import { platformName } from "../../package/platform/platform.js";
import type { Resolution } from "../../package/resolution.js";
import { indexLineOf, readDatabase, requireInstalled, writeDatabase } from "../../prefix/database.js";
import { variablesOf } from "../../shell/variables.js";
import { fileStamp } from "../../system/derived-file.js";
import { ClydeError } from "../../system/error.js";
import { uniqueSuffix } from "../../system/files.js";
import { byName } from "../../system/order.js";

interface Built extends Pick<Snapshot, "environment" | "groups"> {
  resolutions: readonly Resolution[];
  claims: readonly Claim[];
  stores: string | undefined;
}

/** Notes that the manifest and its lock, exactly as they are, stand for this environment. The caller holds the mutex. */
export async function recordSnapshot(
  context: Context,
  declaration: Declaration,
  built: Built,
): Promise<void> {
  const { home, host } = context;
  const { manifest, lockfilePath } = declaration;
  const { environment, groups, claims, stores } = built;
  const [declared, locked] = [contentOf(manifest.foundAt), contentOf(lockfilePath)];
  await refuseIfChanged(context, declaration);

  const folder = projectFolder(home, manifest);
  const layout = environmentAt(home, environment);
  const resolutions = built.resolutions.toSorted(byName);
  const project = { manifest: manifest.foundAt, lockfile: lockfilePath, stores };
  const earlier = readProject(folder)?.snapshots ?? [];
  // The same content keeps its copies, which an `exec` may be reading.
  const [same] = matchingSnapshots(folder, { ...project, snapshots: earlier });
  const snapshot: Snapshot = {
    ...{ id: same?.id ?? uniqueSuffix(), environment, groups },
    platform: platformName(host.platform),
    variables: variablesOf([...resolutions, manifest], layout.prefix),
  };
  // Another project may have built the environment, from other stores.
  const shared = readDatabase(layout);
  const packages = resolutions.map((resolution) => {
    const { record, size } = requireInstalled(shared, resolution.name);
    return [resolution.name, { ...indexLineOf({ resolution, files: [] }, record), size }] as const;
  });
  if (!same) saveCopies(folder, snapshot, declared, locked);
  writeDatabase(layoutOf(home, folder, snapshot), { ...shared, packages: new Map(packages), claims });
  const snapshots = [snapshot, ...earlier.filter((other) => other !== same)];
  saveProject(home, folder, { ...project, snapshots });
}

/** What arrived during the downloads, as by a pull, was not what the user trusted. */
async function refuseIfChanged(
  context: Context,
  { manifest, lockfilePath, lockStamp }: Declaration,
): Promise<void> {
  const isSame =
    JSON.stringify(await readManifest(context, manifest.foundAt)) === JSON.stringify(manifest) &&
    fileStamp(lockfilePath) === lockStamp;
  if (isSame) return;
  throw new ClydeError("conflict", `${manifest.foundAt} or its lock changed during the sync`, {
    hint: "run `clyde sync` again",
  });
}
