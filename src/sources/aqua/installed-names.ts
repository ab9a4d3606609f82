import { NAME_PATTERN } from "../../package/definition/name.js";
import { lastSegmentOf } from "./format/entry.js";
import { longNameOf, type RegistryListing } from "./listing.js";

type Unnamed = Omit<RegistryListing, "name">;

/** Gives each package a name of its own. It depends on the registry alone, and not on the machine or the home. */
export function withInstalledNames(packages: readonly Unnamed[]): RegistryListing[] {
  const segmentOf = (it: Unnamed): string => lastSegmentOf(it.package).toLowerCase();
  const segments = countOf(packages.map(segmentOf));
  const prebuilt = packages.filter((it) => !it.compiled);
  const prebuiltSegments = countOf(prebuilt.map(segmentOf));
  const commands = countOf(prebuilt.flatMap((it) => it.commands));
  const claimed = new Map(packages.flatMap((it) => (it.aliases ?? []).map((alias) => [alias, it])));

  const shortNameOf = (it: Unnamed): string | undefined => {
    const segment = segmentOf(it);
    if (claimed.get(segment) === it) return segment;
    // A third segment is often a flavour, such as `standalone`, which says nothing alone.
    const [, repository = "", third] = it.package.toLowerCase().split("/");
    const isTelling = !third || segment.includes(repository) || it.commands.includes(segment);
    if ((it.compiled ? segments : prebuiltSegments).get(segment) === 1 && isTelling) return segment;
    if (it.compiled) return undefined;
    const [command = "", another] = it.commands;
    return !another && commands.get(command) === 1 && !segments.has(command) ? command : undefined;
  };

  const taken = new Set<string>();
  const take = (name: string | undefined, it: Unnamed): string | undefined => {
    if (!name || !NAME_PATTERN.test(name) || taken.has(name.toLowerCase())) return undefined;
    if ((claimed.get(name) ?? it) !== it) return undefined;
    taken.add(name.toLowerCase());
    return name;
  };
  const shortNames = packages.map((it) => take(shortNameOf(it), it));
  return packages.map((it, index) => {
    const long = longNameOf(it.package) || "package";
    let name = shortNames[index] ?? (segments.has(long) ? undefined : take(long, it));
    for (let number = 2; name === undefined; number++) name = take(`${long}-${number}`, it);
    return { name, ...it };
  });
}

function countOf(words: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}
