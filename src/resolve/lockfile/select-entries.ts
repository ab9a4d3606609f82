import type { Context } from "../../context/context.js";
import type { LockedPackage } from "../../manifest/lockfile/lockfile.js";
import { appliesTo, type Manifest, type ManifestEntry, pathFrom } from "../../manifest/manifest.js";
import type { Platform } from "../../package/platform/platform.js";
import type { Resolution } from "../../package/resolution.js";
import { originOf, resolveLocked } from "../../sources/lockfile-source.js";
import { ClydeError } from "../../system/error.js";
import { didYouMean } from "../../system/suggest.js";
import type { UpdatedLock } from "./update-lock.js";

export interface Selected {
  resolution: Resolution;
  notes: string[];
  /** The entries that list it. None for a mere dependency. */
  entries: ManifestEntry[];
}

export function checkGroups({ groups, foundAt }: Manifest, wanted: readonly string[]): void {
  const unknown = wanted.find((group) => !groups.includes(group));
  if (unknown === undefined) return;
  throw new ClydeError("not-found", `${foundAt} has no group named ${unknown}`, {
    hint:
      didYouMean(unknown, groups) ??
      (groups.length > 0 ? `its groups are ${groups.join(", ")}` : "it has no groups"),
  });
}

/** What the lock gives a platform for the chosen entries, and for all that they depend on. */
export function selectFromLock(
  { host }: Context,
  manifest: Manifest,
  { lock, names }: UpdatedLock,
  platform: Platform,
  isChosen: (entry: ManifestEntry, name: string) => boolean,
): Map<string, Selected> {
  const listed = new Map<string, ManifestEntry[]>();
  for (const [entry, name] of names) {
    if (appliesTo(entry, platform) && isChosen(entry, name))
      listed.set(name, [...(listed.get(name) ?? []), entry]);
  }
  const selected = new Map<string, Selected>();
  // The loop also visits the dependencies that it adds.
  for (const [name, entries] of listed) {
    const locked = lock.get(name) as LockedPackage;
    const origin = originOf(locked.source, (written) => pathFrom(manifest, written, host.userHome));
    selected.set(name, { ...resolveLocked(name, locked, origin, platform), entries });
    for (const dependency of Object.keys(locked.depends ?? {}))
      if (!listed.has(dependency)) listed.set(dependency, []);
  }
  return selected;
}
