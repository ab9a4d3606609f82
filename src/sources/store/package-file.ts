import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import type { Origin } from "../../package/resolution.js";
import { readTextFile } from "../../system/text-file.js";
import type { FoundPackage } from "../source.js";
import { readExtraFiles } from "./extra-files.js";

/** `index` names the derived file that keeps the result for as long as the package file has that stamp. */
export async function readPackageFile(
  { settings, derived, report }: Context,
  file: string,
  index?: { name: string; stamp: string },
): Promise<PackageDefinition> {
  const parse = async () => {
    const { parseStoreFile } = await import("./parse-store-file.js");
    return parseStoreFile(readTextFile(file, settings.max_yaml_size), file, settings.max_yaml_aliases);
  };
  const key = `${index?.stamp}:${settings.max_yaml_size}:${settings.max_yaml_aliases}`;
  const { definition, warnings } = await (index ? derived.remember(index.name, key, parse) : parse());
  for (const message of warnings) report({ type: "warning", message });
  return definition;
}

/** All but the releases, at a small part of the cost. A malformed file fails as in `readPackageFile`. */
export async function readPackageOutline({ settings }: Context, file: string): Promise<PackageDefinition> {
  const { parseOutline } = await import("./parse-store-file.js");
  return parseOutline(readTextFile(file, settings.max_yaml_size), file, settings.max_yaml_aliases);
}

export function foundInFile(file: string, definition: PackageDefinition, origin: Origin): FoundPackage {
  return { definition, origin, extraFiles: (mappings) => readExtraFiles(file, mappings) };
}
