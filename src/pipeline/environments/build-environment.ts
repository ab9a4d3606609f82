import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Context, inHome } from "../../context/context.js";
import type { HomeLayout } from "../../context/home-layout.js";
import { ENVIRONMENT_SEAL, sealOf } from "../../environment/environment.js";
import type { Resolution } from "../../package/resolution.js";
import { EMPTY_DATABASE, writeDatabase } from "../../prefix/database.js";
import { warnOfMissingLoader } from "../../prefix/missing-loader.js";
import { Ownership } from "../../prefix/ownership.js";
import { writeRecord } from "../../prefix/record.js";
import type { StagedPackage } from "../../prefix/stage/stage-package.js";
import { StagingArea } from "../../prefix/stage/staging-area.js";
import { arrange } from "../../prefix/transaction/arrange.js";
import { ClydeError, type Failure } from "../../system/error.js";
import { removeTree } from "../../system/files.js";
import { copyEntry, linkOrCopy } from "../../system/move-file.js";
import { byName } from "../../system/order.js";
import { writeVersioned } from "../../system/versioned-json.js";
import { runAfterHooks } from "../hooks.js";
import { changesOf } from "../plan.js";
import { bindLauncher } from "./bind-launcher.js";
import { releaseId, stepsOf } from "./identity.js";
import { publish, unpackReleases } from "./releases.js";

/** Every record of an environment is written at once. */
const ONLY_TRANSACTION = 1;

/** The caller holds the mutex of the environments, whose next holder clears what a kill leaves in `work`. */
export async function buildEnvironment(
  context: Context,
  work: string,
  layout: HomeLayout,
  resolutions: readonly Resolution[],
): Promise<Failure[]> {
  const area = new StagingArea(join(work, "staging"));
  const described = ({ name, error }: Failure): Failure => {
    const version = resolutions.find((resolution) => resolution.name === name)?.version;
    return { name, error: error.within(`cannot install ${name} ${version}`) };
  };
  try {
    const { releases, failures } = await unpackReleases(context, area, resolutions);
    if (failures.length > 0) return failures.map(described);
    const draft = inHome(context, join(work, "environment"));
    const arrivals = releases
      .sort((a, b) => byName(a.resolution, b.resolution))
      .map((release) => ({
        ...release,
        files: release.files.map((file) => bindLauncher(area, file, layout.prefix)),
      }));
    const clash = link(draft, area, arrivals);
    if (clash) return [described(clash)];
    publish(draft.home.root, layout.root);
    for (const { resolution, files } of arrivals)
      warnOfMissingLoader(context, layout.prefix, { resolution, files: files.map(({ record }) => record) });
  } finally {
    area.close();
    removeTree(work);
  }
  const failures = await runPackageSteps(inHome(context, layout.root), resolutions);
  if (failures.length === 0)
    writeVersioned(sealOf(layout.root), ENVIRONMENT_SEAL, { releases: resolutions.map(releaseId) });
  return failures;
}

/** Lays the files out as an install into an empty prefix would. */
function link(draft: Context, area: StagingArea, arrivals: readonly StagedPackage[]): Failure | undefined {
  const { home } = draft;
  const movements = { arrivals, departures: [], marks: [], takeOver: false };
  const arrangement = arrange(draft, new Ownership(draft, EMPTY_DATABASE), area, movements);
  if ("blocked" in arrangement) {
    const { blocked: name, error } = arrangement;
    const hint = error.code === "conflict" ? "a project can list only one of the two" : error.hint;
    return { name, error: new ClydeError(error.code, error.message, { hint }) };
  }
  const { newFolders, puts, records, packages } = arrangement.transaction;
  // What a package's own commands may change must not be shared.
  const unshared = new Set(
    arrivals
      .filter(({ resolution }) => stepsOf(draft, resolution).length > 0)
      .flatMap(({ files }) => files.map(({ staged }) => staged)),
  );
  mkdirSync(join(home.prefix, "bin"), { recursive: true });
  for (const folder of newFolders) mkdirSync(join(home.root, folder), { recursive: true });
  for (const { staged, location } of puts)
    (unshared.has(staged) ? copyEntry : linkOrCopy)(staged, join(home.root, location));
  for (const [name, record] of records) writeRecord(home, { name, record: ONLY_TRANSACTION }, record);
  writeDatabase(home, { transaction: ONLY_TRANSACTION, packages, claims: [] });
  return undefined;
}

/** Messages and `post_install`. The user's hooks are about their own prefix. */
function runPackageSteps(context: Context, resolutions: readonly Resolution[]): Promise<Failure[]> {
  const wanted = new Map(resolutions.map((resolution) => [resolution.name, { ...resolution, resolution }]));
  const plan = { wanted, claims: [], failures: [] };
  const settings = { ...context.settings, hooks: {} };
  return runAfterHooks({ ...context, settings }, changesOf(EMPTY_DATABASE, plan), plan, "environment");
}
