import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { readTextFile } from "../../system/text-file.js";

export async function readPackageFile({ settings }: Context, file: string): Promise<PackageDefinition> {
  const { parsePackage } = await import("../../package/definition/parse-package.js");
  return parsePackage(readTextFile(file, settings.max_yaml_size), file, settings.max_yaml_aliases);
}
