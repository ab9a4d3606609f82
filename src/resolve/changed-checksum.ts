import type { LockedPackage } from "../manifest/lockfile/lockfile.js";
import type { PackageDefinition } from "../package/definition/definition.js";
import { PENDING_SHA256 } from "../package/definition/pending-hash.js";
import { isSameSource } from "../package/resolution.js";
import type { Installed } from "../prefix/database.js";
import type { FoundPackage } from "../sources/source.js";
import { ClydeError } from "../system/error.js";

/** A release that the user relies on, installed or locked. */
interface KnownRelease {
  version: string;
  sha256: string | null;
}

/** Whether the release is still listed but no longer has that asset. A newly added platform is no change. */
export function hasChangedChecksum(
  { releases }: PackageDefinition,
  { version, sha256 }: KnownRelease,
): boolean {
  const release = releases.find((candidate) => candidate.version === version);
  return (
    sha256 !== null &&
    release !== undefined &&
    Object.values(release.assets).every((asset) => asset.sha256 !== sha256 && asset.sha256 !== PENDING_SHA256)
  );
}

/** Throws if the store now gives another sha256 for a locked release, on any platform, or for the installed one. */
export function refuseChangedChecksums(
  { definition, origin }: FoundPackage,
  locked: LockedPackage | undefined,
  installed: Installed | undefined,
): void {
  // A package file is the user's own to edit.
  if (origin.kind === "file") return;
  const assetsOf = (version: string) =>
    definition.releases.find((release) => release.version === version)?.assets ?? {};
  const refuse = (known: KnownRelease, key = ""): never => {
    const assets = assetsOf(known.version);
    const now =
      assets[key]?.sha256 ??
      Object.values(assets)
        .map(({ sha256 }) => sha256)
        .join(", ");
    throw changedChecksumError(definition.name, known, now);
  };
  for (const { version, assets } of locked?.releases ?? []) {
    for (const [key, { sha256 }] of Object.entries(assets)) {
      const now = assetsOf(version)[key];
      // A withdrawn platform is no change, but a general asset may have given way to others.
      const changed = now
        ? now.sha256 !== sha256 && now.sha256 !== PENDING_SHA256
        : key.includes("any") && hasChangedChecksum(definition, { version, sha256 });
      if (changed) refuse({ version, sha256 }, key);
    }
  }
  const sameSource = installed && isSameSource(installed.origin, origin);
  // A lock that differs from what is installed is a change that someone has accepted.
  const isLocked = locked?.releases.some(({ version }) => version === installed?.version);
  if (sameSource && !isLocked && hasChangedChecksum(definition, installed)) refuse(installed);
}

export function changedChecksumError(
  name: string,
  { version, sha256 }: KnownRelease,
  now: string | undefined,
): ClydeError {
  const message = `THE SHA256 OF ${name} ${version} HAS CHANGED in its store, and a published release should never change\n  was ${sha256}\n  now ${now}`;
  return new ClydeError("checksum-changed", message, {
    hint: "ask the store's maintainer why; if you trust the change, pass --accept-changed-checksum",
  });
}
