import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Asset, FileMap } from "../../package/definition/definition.js";
import { META_VERSION } from "../../package/definition/definition.js";
import type { PackageLocator } from "../../package/request.js";
import type { Origin } from "../../package/resolution.js";
import type { Manifest } from "../manifest.js";
import { entryKey } from "../manifest.js";

// A lock is a store cut down to the chosen releases. Its fields are named as in a package file, and a
// platform finds its asset and rule in it by the same search. Empty fields are left out.

/** The newest that we read. A lock that uses nothing new is written as format 1, for older programs. */
export const LOCKFILE_FORMAT = 2;
export const LOCKFILE_NAME = "clyde.lock";

export type LockedSource =
  | { store: string; package?: string }
  /** As the manifest writes it. */
  | { file: string }
  | { forge: string; asset?: string; family?: string };

export interface LockedRule {
  strip?: number;
  files?: FileMap;
  extra_files?: FileMap;
  infer?: number;
  /** Later rules of inference. The first release refuses a higher `infer`, and passes over this. */
  infer_revision?: number;
}

export interface LockedRelease {
  version: string;
  assets: Record<string, Asset>;
  installs: Record<string, LockedRule>;
}

export interface LockedPackage {
  source: LockedSource;
  /** The manifest gives only its name, and the source is the one that it was installed from. */
  by_name?: boolean;
  /** The manifest's keys for it, where they do not give its name. */
  listed_as?: string[];
  env?: Record<string, string>;
  /** Newest first. An older one serves the platforms that the newer ones lack. A meta package has none. */
  releases: LockedRelease[];
  depends?: Record<string, string>;
  provides?: string[];
  replaces?: string[];
  extra_files?: Record<string, { executable: boolean; base64: string }>;
  post_install?: string[];
  license?: string;
  message?: string;
}

export type Lockfile = ReadonlyMap<string, LockedPackage>;

export function lockedVersions({ releases }: LockedPackage): string[] {
  return releases.length > 0 ? releases.map(({ version }) => version) : [META_VERSION];
}

/** Whether a locked package is the one that this locator means. A bare name means it in any store. */
export function isFrom(source: LockedSource, locator: PackageLocator): boolean {
  if (locator.kind === "file") return "file" in source && source.file === locator.path;
  if (locator.kind === "forge")
    return "forge" in source && source.forge === locator.project && source.asset === locator.asset;
  return "store" in source && (locator.store ?? source.store) === source.store;
}

/** The name under which the lock holds what a manifest's entry means, if it does. */
export function lockedNameOf(lock: Lockfile | undefined, locator: PackageLocator): string | undefined {
  const isMeant = ([name, { source, listed_as: keys }]: [string, LockedPackage]): boolean => {
    if (locator.kind === "store") return keys?.includes(entryKey(locator)) ?? false;
    return isFrom(source, locator) && (locator.kind === "forge" && locator.as ? locator.as === name : !keys);
  };
  const [name] = [...(lock ?? [])].find(isMeant) ?? [];
  return name ?? (locator.kind === "store" && lock?.has(locator.name) ? locator.name : undefined);
}

export function originOf(source: LockedSource, pathOf: (written: string) => string): Origin {
  if ("store" in source) return { kind: "store", ...source };
  if ("file" in source) return { kind: "file", path: pathOf(source.file) };
  const { forge: project, ...choices } = source;
  return { kind: "forge", project, ...choices };
}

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
