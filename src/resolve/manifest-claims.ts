import type { Context } from "../context/context.js";
import { type Lockfile, lockedVersions, originOf } from "../manifest/lockfile/lockfile.js";
import { appliesTo, type Manifest, type ManifestEntry, pathFrom } from "../manifest/manifest.js";
import type { Platform } from "../package/platform/platform.js";
import { LockfileSource } from "../sources/lockfile-source.js";
import type { Present } from "./dependencies.js";
import { conditionsOf, type Demand } from "./question.js";
import { type Choice, resolveClaims } from "./resolve.js";

export interface EntryClaim extends Demand {
  entry: ManifestEntry;
}

/** A manifest's claims, for every group and platform, with a lock that meets them. */
export interface LockedClaims {
  claims: readonly EntryClaim[];
  lock: Lockfile;
}

export function presentIn(
  { host }: Context,
  manifest: Manifest,
  lock: Lockfile | undefined,
): Map<string, Present> {
  return new Map(
    [...(lock ?? [])].map(([name, locked]) => {
      const { source, depends = {}, provides } = locked;
      const origin = originOf(source, (written) => pathFrom(manifest, written, host.userHome));
      return [name, { name, version: lockedVersions(locked)[0] as string, origin, depends, provides }];
    }),
  );
}

/** What the lock gives a platform for the chosen entries, and for all that they depend on. */
export async function selectFromLock(
  context: Context,
  manifest: Manifest,
  { claims, lock }: LockedClaims,
  platform: Platform,
  isChosen: (claim: EntryClaim) => boolean = () => true,
): Promise<ReadonlyMap<string, Choice>> {
  const { choices } = await resolveClaims({
    ...conditionsOf(context),
    claims: claims.filter((claim) => appliesTo(claim.entry, platform) && isChosen(claim)),
    installed: presentIn(context, manifest, lock),
    sources: new LockfileSource(
      lock,
      (written) => pathFrom(manifest, written, context.host.userHome),
      platform,
    ),
    platform,
  });
  return choices;
}
