import type { Context } from "../../context/context.js";
import { readResource } from "../../system/program.js";
import { readTextFile } from "../../system/text-file.js";
import type { RegistryEntry } from "./format/entry.js";
import { type EntryText, splitRegistry } from "./format/split-registry.js";

/** The entries of a registry's file, not yet parsed. */
export async function readEntryTexts({ settings }: Context, file: string): Promise<EntryText[]> {
  const source = readTextFile(file, settings.max_yaml_size);
  const texts = splitRegistry(source);
  if (texts) return texts;
  const { YamlDocument } = await import("../../yaml/yaml-document.js");
  const document = new YamlDocument(source, file, settings.max_yaml_aliases);
  const packages = (document.data() as { packages?: unknown } | null)?.packages ?? [];
  if (!Array.isArray(packages))
    throw document.errorAt(["packages"], "must be a list", 'start each package with "- "');
  return packages.map((entry, position) => ({
    text: JSON.stringify([entry]),
    linesBefore: document.locate(["packages", position]).line - 1,
  }));
}

/** One entry, checked, with what the overlay fills in. Without a position, it is one that the overlay adds. */
export async function readEntry(
  context: Context,
  file: string,
  fullName: string,
  position: number | undefined,
): Promise<RegistryEntry> {
  const ours = readOverlay().find(({ name }) => name === fullName);
  if (position === undefined) return ours as RegistryEntry;
  const { text, linesBefore } = (await readEntryTexts(context, file))[position] as EntryText;
  const { parseEntries } = await import("./format/parse-entry.js");
  // Padded, so that an error names the line of the whole file.
  const [entry] = parseEntries("\n".repeat(linesBefore) + text, file, context.settings.max_yaml_aliases);
  return { ...(!ours?.type && ours), ...entry };
}

/** store-schema/aqua-overlay.yaml, which the build compiles into the program. */
export function readOverlay(): RegistryEntry[] {
  return JSON.parse(readResource("aqua-overlay.json").toString()) as RegistryEntry[];
}
