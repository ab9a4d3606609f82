import type { FileMap } from "../definition/definition.js";
import { baseNameOf, insidePath, joinPaths, parentOf, pathBelow } from "./relative-path.js";
import { expandVariables, type Variables } from "./variables.js";

/** One line of a file map, expanded and checked. */
export interface Mapping {
  source: string;
  /** Where the source goes if it is a file. */
  asFile: string;
  /** Where its contents go if it is a folder. */
  asFolder: string;
}

export function compileMappings(files: FileMap, variables: Variables): Mapping[] {
  return Object.entries(files).map(([writtenSource, writtenDestination]) => {
    const source = insidePath(expandVariables(writtenSource, variables), "the mapping source");
    const expanded = expandVariables(writtenDestination, variables);
    const destination = expanded === "" ? source : insidePath(expanded, "the mapping destination");
    const intoFolder = expanded.endsWith("/") || destination === "";
    return {
      source,
      asFile: intoFolder ? joinPaths(destination, baseNameOf(source)) : destination,
      asFolder: destination,
    };
  });
}

export function destinationOf({ source, asFile, asFolder }: Mapping, path: string): string | undefined {
  if (path === source) return asFile;
  const rest = pathBelow(source, path);
  return rest === undefined ? undefined : joinPaths(asFolder, rest);
}

/** Gives a function that finds one destination of a path, if it has any, without trying every mapping. */
export function destinationFinder(mappings: readonly Mapping[]): (path: string) => string | undefined {
  const bySource = new Map(mappings.map((mapping) => [mapping.source, mapping]));
  return (path) => {
    let source = path;
    while (source !== "" && !bySource.has(source)) source = parentOf(source);
    const mapping = bySource.get(source);
    return mapping && destinationOf(mapping, path);
  };
}

/** Only the owner may write, and setuid, setgid and sticky bits go. */
export function installedMode(mode: number, destination: string): number {
  return destination.startsWith("bin/") ? 0o755 : (mode & 0o755) | 0o400;
}
