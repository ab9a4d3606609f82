import type { PackageLocator } from "../package/request.js";
import { entryKey } from "./manifest.js";

export function aliasOf(locator: PackageLocator): string | undefined {
  return locator.kind === "forge" ? locator.as : undefined;
}

/** A key that also gives the package's name. A mapping needs it to hold one repository twice, and a list has no `as:`. */
export function fullKey(locator: PackageLocator): string {
  const as = aliasOf(locator);
  return as ? `${entryKey(locator)} as ${as}` : entryKey(locator);
}
