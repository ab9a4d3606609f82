import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Asset, FileMap } from "../../package/definition/definition.js";
import type { Manifest } from "../manifest.js";

// A lock is a store cut down to the chosen releases. Its fields are named as in a package file, and a
// platform finds its asset and rule in it by the same search. Empty fields are left out.

export const LOCKFILE_FORMAT = 1;
export const LOCKFILE_NAME = "clyde.lock";

export type LockedSource =
  | { store: string }
  /** As the manifest writes it. */
  | { file: string }
  | { forge: string; asset?: string };

export interface LockedRule {
  strip?: number;
  files?: FileMap;
  extra_files?: FileMap;
  infer?: number;
}

export interface LockedRelease {
  version: string;
  assets: Record<string, Asset>;
  installs: Record<string, LockedRule>;
}

export interface LockedPackage {
  source: LockedSource;
  /** Newest first. An older one serves the platforms that the newer ones lack. A meta package has none. */
  releases: LockedRelease[];
  depends?: Record<string, string>;
  extra_files?: Record<string, { executable: boolean; base64: string }>;
  post_install?: string[];
  license?: string;
  message?: string;
}

export type Lockfile = ReadonlyMap<string, LockedPackage>;

export function assetsOf(lock: Lockfile | undefined): Asset[] {
  return [...(lock?.values() ?? [])].flatMap(({ releases }) =>
    releases.flatMap(({ assets }) => Object.values(assets)),
  );
}

/** Beside the manifest itself, which for a symlink is in the dotfiles, unless one already lies beside the link. */
export function lockfilePathOf({ file, foundAt }: Pick<Manifest, "file" | "foundAt">): string {
  const besideLink = join(foundAt, "..", LOCKFILE_NAME);
  return file === foundAt || existsSync(besideLink) ? besideLink : join(file, "..", LOCKFILE_NAME);
}
