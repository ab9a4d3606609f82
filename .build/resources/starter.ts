import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { PackageDefinition } from "../../src/package/definition/definition.js";
import { parsePackage } from "../../src/package/definition/parse-package.js";

export default function compileStarterStore(root: string): PackageDefinition[] {
  const folder = join(root, "store-schema", "starter");
  const files = readdirSync(folder).filter((name) => name.endsWith(".yaml"));
  return files.sort().map((name) => parsePackage(readFileSync(join(folder, name), "utf8"), name, 100));
}
