import type { Asset } from "../../package/definition/definition.js";
import { isSameSource, type Origin } from "../../package/resolution.js";
import { exactly, tagOf } from "../../package/version/requirement.js";
import { familyOf, versionOfTag } from "../../package/version/tag-version.js";

/** A forge is asked on demand, so how much is fetched depends on what the answer is for. */
export interface LookupOptions {
  /**
   * "show" needs no checksums and "resolve" does without missing ones; neither downloads an asset.
   * "install", the default, needs one for this platform, and "lock" for the other platforms too.
   */
  purpose?: "show" | "resolve" | "install" | "lock" | undefined;
  /** Refuses what the real run would, but downloads no asset. */
  dryRun?: boolean | undefined;
  /** By name. An installed release is past the cooldown, and its recorded hash is trusted. */
  installed?: ReadonlyMap<string, InstalledRelease> | undefined;
  /** Assets whose hash a lock has recorded. */
  locked?: readonly Asset[] | undefined;
  /** Where each package of a lock came from, by name. */
  lockedOrigins?: ReadonlyMap<string, Omit<InstalledRelease, "sha256">> | undefined;
  /** The description and licence are wanted, even at the cost of a request. */
  described?: boolean | undefined;
}

export interface InstalledRelease {
  version: string;
  sha256: string | null;
  origin: Origin;
}

/** Whether a requirement leaves one release only. A tag such as `nightly` moves, so it does not. */
export function isExact(requirement: string): boolean {
  const tag = tagOf(requirement);
  return tag === undefined ? /(^|, )=\d+\.\d+\.\d/.test(requirement) : versionOfTag(tag) !== undefined;
}

/** Whether what is installed is the very release that is asked of a forge, which then need not be asked. */
export function isSettled(
  installed: InstalledRelease | undefined,
  origin: Origin,
  requirement: string,
): boolean {
  if (installed?.origin.kind !== "forge" || !isSameSource(installed.origin, origin)) return false;
  const tag = tagOf(requirement);
  if (tag === undefined) return requirement === exactly(installed.version);
  const { project, family = "" } = installed.origin;
  return versionOfTag(tag) === installed.version && familyOf(tag, project) === family;
}
