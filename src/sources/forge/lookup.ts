import type { Asset } from "../../package/definition/definition.js";
import type { Origin } from "../../package/resolution.js";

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
}

export interface InstalledRelease {
  version: string;
  sha256: string | null;
  origin: Origin;
}
