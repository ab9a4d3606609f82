import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import type { Origin } from "../../package/resolution.js";
import { readTextFile } from "../../system/text-file.js";
import type { FoundPackage } from "../source.js";
import { readExtraFiles } from "./extra-files.js";

export async function readPackageFile({ settings }: Context, file: string): Promise<PackageDefinition> {
  const { parsePackage } = await import("../../package/definition/parse-package.js");
  return parsePackage(readTextFile(file, settings.max_yaml_size), file, settings.max_yaml_aliases);
}

export function foundInFile(file: string, definition: PackageDefinition, origin: Origin): FoundPackage {
  return { definition, origin, extraFiles: (mappings) => readExtraFiles(file, mappings) };
}
