import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { RegistryEntry } from "../../src/sources/aqua/format/entry.js";
import { parseEntries } from "../../src/sources/aqua/format/parse-entry.js";
import { splitRegistry } from "../../src/sources/aqua/format/split-registry.js";

export default function compileOverlay(root: string): RegistryEntry[] {
  const file = join(root, "store-schema", "aqua-overlay.yaml");
  return (splitRegistry(readFileSync(file, "utf8")) ?? []).flatMap(({ text }) => parseEntries(text, file, 0));
}
