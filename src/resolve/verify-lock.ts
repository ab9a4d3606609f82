import pLimit from "p-limit";
import type { Context } from "../context/context.js";
import { withoutRepeats } from "../context/without-repeats.js";
import type { LockedPackage } from "../manifest/lockfile/lockfile.js";
import {
  type Asset,
  type PackageDefinition,
  provenanceOf,
  type Release,
} from "../package/definition/definition.js";
import { bestKey } from "../package/platform/platform.js";
import type { Predecessor } from "../package/provenance.js";
import type { Installed } from "../prefix/database.js";
import { toClydeError } from "../system/error.js";
import { verifyRelease } from "./verify-release.js";

/** A package that was just chosen, with what it takes the place of. */
export interface Arrival {
  name: string;
  definition: PackageDefinition;
  locked: LockedPackage;
  before: LockedPackage | undefined;
  installed: Installed | undefined;
}

/** Verifies the asset of every platform, and writes its signers into the arrivals' new entries. */
export async function recordSigners(
  outer: Context,
  arrivals: readonly Arrival[],
  options: { dryRun?: boolean | undefined; acceptChangedSigner?: boolean | undefined },
): Promise<void> {
  const context = withoutRepeats(outer);
  const limit = pLimit(context.settings.parallel_downloads);
  const record = async (arrival: Arrival, version: string, key: string, asset: Asset): Promise<void> => {
    const { name, definition, before } = arrival;
    const same = lockedAssetsOf(before).find((old) => old.sha256 === asset.sha256 && old.signers.length > 0);
    if (same) asset.signers = [...same.signers];
    if (same || options.dryRun) return;
    const release = definition.releases.find((item) => item.version === version) as Release;
    const provenance = provenanceOf(definition, release, release.assets[key] as Asset);
    const replaced = predecessorOf(context, arrival, key, release);
    const predecessor = replaced && { ...replaced, mayChange: options.acceptChangedSigner };
    const { signers } = await limit(() =>
      verifyRelease(context, { name, version, asset, provenance, predecessor, signers: asset.signers }),
    ).catch((error) => {
      throw toClydeError(error).within(`cannot lock ${name} ${version} for ${key}`);
    });
    if (signers) asset.signers = signers;
  };
  const results = await Promise.allSettled(
    arrivals.flatMap((arrival) =>
      arrival.locked.releases.flatMap(({ version, assets }) =>
        Object.entries(assets).map(([key, asset]) => record(arrival, version, key, asset)),
      ),
    ),
  );
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

/** The lock's asset for the same platform, else the installed one, else its least signed for any platform. */
function predecessorOf(
  { host }: Context,
  { before, installed }: Arrival,
  key: string,
  { assets }: Release,
): Predecessor | undefined {
  const locked = lockedAssetsOf(before);
  const samePlatform = locked.find((old) => old.key === key);
  if (samePlatform?.signers.length) return samePlatform;
  if (installed?.signers && key === bestKey(assets, host.platform))
    return { ...installed, signers: installed.signers };
  return samePlatform ?? locked.toSorted((a, b) => a.signers.length - b.signers.length)[0];
}

function lockedAssetsOf(locked: LockedPackage | undefined): (Predecessor & { key: string })[] {
  return (locked?.releases ?? []).flatMap(({ version, assets }) =>
    Object.entries(assets).map(([key, { sha256, signers = [] }]) => ({ key, version, sha256, signers })),
  );
}
