import type { PackageDefinition } from "../../package/definition/definition.js";
import { definitionOf } from "../../package/definition/parse-package.js";
import { YamlDocument } from "../../yaml/yaml-document.js";
import { withoutReleases } from "./without-releases.js";

/** For those who use a package file and cannot mend it: as in the Rust Clyde, a repeated key is let through. */
export function parseStoreFile(
  text: string,
  file: string,
  maxAliases: number,
): { definition: PackageDefinition; warnings: string[] } {
  const yaml = new YamlDocument(text, file, maxAliases, { repeatedKeys: "warn" });
  return { definition: definitionOf(yaml), warnings: yaml.warnings };
}

export function parseOutline(text: string, file: string, maxAliases: number): PackageDefinition {
  const parse = (source: string): PackageDefinition => ({
    ...parseStoreFile(source, file, maxAliases).definition,
    releases: [],
  });
  const outline = withoutReleases(text);
  if (outline === undefined) return parse(text);
  try {
    return parse(outline);
  } catch {
    // Only the whole text gives the error its true line.
    return parse(text);
  }
}
