import { lastSegmentOf } from "./format/entry.js";

/** What is known of a registry's package without reading its entry. */
export interface RegistryListing {
  /** What it is installed as. */
  name: string;
  /** Its full name. */
  package: string;
  /** Further full names. One without a slash claims a short name. */
  aliases?: string[] | undefined;
  description: string;
  commands: string[];
  /** Why clyde cannot install its current version on this system. */
  unavailable?: string | undefined;
  /** It is built from source, and so is no rival of a prebuilt namesake. */
  compiled?: true | undefined;
  /** Among the file's entries. Absent for one that the overlay adds. */
  position?: number | undefined;
}

/** The packages that a name may mean: the first kind of match that has any. More than one is a clash. */
export function listingsNamed(listings: readonly RegistryListing[], name: string): RegistryListing[] {
  const lower = name.toLowerCase();
  const full =
    listings.find((it) => it.package === name) ?? listings.find((it) => it.aliases?.includes(name));
  if (full) return [full];
  const matchers: ((listing: RegistryListing) => boolean)[] = name.includes("/")
    ? [(it) => it.package.toLowerCase() === lower]
    : [
        (it) => it.name === name,
        (it) => lastSegmentOf(it.package).toLowerCase() === lower,
        (it) => it.commands.includes(name),
      ];
  for (const matches of matchers) {
    const found = listings.filter(matches);
    const prebuilt = found.filter((it) => !it.compiled);
    if (found.length > 0) return prebuilt.length === 1 ? prebuilt : found;
  }
  return [];
}

/** For a package that has no short name of its own. */
export function longNameOf(fullName: string): string {
  return [...new Set(fullName.toLowerCase().split("/"))]
    .join("-")
    .replace(/[^\w.+]+/g, "-")
    .replace(/^[-.+]+/, "")
    .slice(0, 120);
}
