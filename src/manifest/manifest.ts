import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { bestKey, type Platform } from "../package/platform/platform.js";
import type { PackageLocator } from "../package/request.js";
import { ClydeError } from "../system/error.js";
import { didYouMean } from "../system/suggest.js";

// A manifest once parsed. Plain data, so that it can be kept among the derived files.

export const MANIFEST_FORMAT = 1;
export const MANIFEST_KEYS: readonly string[] = [
  "format",
  "$schema",
  "stores",
  "packages",
  "groups",
  "home",
  "project",
  "env",
];

export interface ManifestStore {
  name: string;
  /** As written: a URL, or a path that may be relative to the manifest. */
  url: string;
  ref?: string;
}

export interface ManifestEntry {
  /** A package file's path is as written. */
  locator: PackageLocator;
  requirement: string;
  /** Systems, CPUs or platform keys. Absent for every platform. */
  platforms?: string[];
  group?: string;
}

export interface ManifestContent {
  /** In order of priority. */
  stores: ManifestStore[];
  /** Each with the line that it is on. */
  entries: (ManifestEntry & { line: number })[];
  groups: string[];
  home?: string;
  /** Its tools go to an environment of their own, not to a prefix. */
  project?: true;
  env?: Record<string, string>;
  /** False for a file with no `stores`, `packages` or `groups` key, such as a config of settings only. */
  declares: boolean;
  /** It holds nothing, or only comments. */
  isBlank: boolean;
  warnings: string[];
}

export interface Manifest extends ManifestContent {
  /** The file itself, with links followed. It names the manifest in the database, and paths start from its folder. */
  file: string;
  /** The path by which it was found. */
  foundAt: string;
  isUserConfig: boolean;
}

/** The keys that lead to the manifest within its file. */
export function rootOf(file: string): string[] {
  return basename(file) === "package.json" ? ["clyde"] : [];
}

/** A package as a manifest names it. */
export function entryKey(locator: PackageLocator): string {
  if (locator.kind !== "store") return locator.kind === "file" ? locator.path : locator.project;
  return locator.store ? `${locator.store}/${locator.name}` : locator.name;
}

export function appliesTo({ platforms }: ManifestEntry, platform: Platform): boolean {
  const matches = (name: string): boolean =>
    name === platform.os || name === platform.arch || bestKey({ [name]: true }, platform) !== undefined;
  return platforms?.some(matches) ?? true;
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

/** How a manifest writes the path of a package file: from its own folder, in a way that every system reads. */
export function pathAsWritten({ file }: Pick<Manifest, "file">, absolute: string): string {
  const path = relative(dirname(file), absolute);
  const portable = path.replaceAll(sep, "/");
  return isAbsolute(path) || path.startsWith(`..${sep}`) ? portable : `./${portable}`;
}

/** A path written in a manifest, where `~` or `$HOME` is the user's home folder. */
export function pathFrom({ file }: Pick<Manifest, "file">, written: string, userHome: string): string {
  const below = /^(?:~|\$HOME|\$\{HOME\})($|[/\\].*)/.exec(written)?.[1];
  return below === undefined ? resolve(file, "..", written) : resolve(userHome, `.${below}`);
}
