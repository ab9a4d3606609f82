import { checkName } from "./definition/name.js";
import { normaliseRequirement } from "./version/requirement.js";

export type PackageLocator =
  | { kind: "store"; name: string; store?: string }
  | { kind: "file"; path: string }
  /** `project` is as typed, such as `github:OWNER/REPO`. `asset` settles an ambiguous choice of asset, and `as` names the package. */
  | { kind: "forge"; project: string; asset?: string; as?: string };

export interface PackageRequest {
  locator: PackageLocator;
  /** Absent when none was given. */
  requirement?: string;
}

const PACKAGE_FILE = /\.ya?ml$/i;

/** Reads `NAME`, `STORE/NAME`, `FILE.yaml` or `FORGE:PROJECT`, each with an optional `@REQUIREMENT`. */
export function parseRequest(text: string): PackageRequest {
  // A folder on the way to a package file may have an "@" in its name.
  const at = PACKAGE_FILE.test(text) ? -1 : text.lastIndexOf("@");
  if (at <= 0) return { locator: parseLocator(text) };
  return { locator: parseLocator(text.slice(0, at)), requirement: normaliseRequirement(text.slice(at + 1)) };
}

export function parseLocator(text: string): PackageLocator {
  if (/^(github|gitlab|codeberg|forgejo):/.test(text)) return { kind: "forge", project: text };
  if (PACKAGE_FILE.test(text)) return { kind: "file", path: text };
  const [, store, name] = /^(\w[^/]*)\/(.+)$/.exec(text) ?? [];
  if (store && name) {
    // A registry's full names have several parts.
    for (const part of name.split("/")) checkName(part, "package");
    return { kind: "store", store: checkName(store, "store"), name };
  }
  return { kind: "store", name: checkName(text, "package") };
}

export function describeLocator(locator: PackageLocator): string {
  return locator.kind === "store" ? locator.name : locator.kind === "file" ? locator.path : locator.project;
}
