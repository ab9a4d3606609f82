import type { PackageDefinition } from "../package/definition.js";
import { ClydeError } from "../system/error.js";

/** A release that the user relies on, installed or locked. */
export interface KnownRelease {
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
    Object.values(release.assets).every((asset) => asset.sha256 !== sha256)
  );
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
