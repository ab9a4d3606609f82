import { stringify } from "yaml";
import { aliasOf, fullKey } from "./full-key.js";
import { entryKey, type ManifestEntry, type ManifestStore } from "./manifest.js";

export interface ManifestData {
  stores: readonly ManifestStore[];
  entries: readonly ManifestEntry[];
  groups: readonly string[];
}

/** The manifest as a JSON one holds it. */
export function manifestObject({ stores, entries, groups }: ManifestData): Record<string, unknown> {
  const table = (group?: string): object => entriesObject(entries.filter((entry) => entry.group === group));
  return {
    ...(stores.length > 0 && {
      stores: Object.fromEntries(stores.map(({ name, url, ref }) => [name, ref ? { url, ref } : url])),
    }),
    packages: table(),
    ...(groups.length > 0 && { groups: Object.fromEntries(groups.map((group) => [group, table(group)])) }),
  };
}

function entriesObject(entries: readonly ManifestEntry[]): object {
  const table = new Map<string, unknown>();
  for (const { locator, requirement, platforms } of entries) {
    const isShared = entries.some(
      (other) => entryKey(other.locator) === entryKey(locator) && aliasOf(other.locator) !== aliasOf(locator),
    );
    const key = isShared ? fullKey(locator) : entryKey(locator);
    const as = isShared ? undefined : aliasOf(locator);
    // A list may name a package twice, and then both requirements hold.
    const version = [table.get(key), requirement].filter((text) => text && text !== "*").join(", ") || "*";
    const asset = locator.kind === "forge" ? locator.asset : undefined;
    table.set(key, platforms || asset || as ? { version, platforms, asset, as } : version);
  }
  return Object.fromEntries(table);
}

export function renderManifest(data: ManifestData): string {
  return stringify(manifestObject(data), { lineWidth: 0, aliasDuplicateObjects: false });
}
