import type { Context } from "../../context/context.js";
import { toClydeError } from "../../system/error.js";
import { readBlockYaml } from "./format/block-yaml.js";
import { fullNameOf, lastSegmentOf, type RegistryEntry } from "./format/entry.js";
import { needsCompiler, obstacleOf } from "./format/obstacle.js";
import { entryOn, goPlatformOf } from "./format/overrides.js";
import type { EntryText } from "./format/split-registry.js";
import { withInstalledNames } from "./installed-names.js";
import type { RegistryListing } from "./listing.js";
import { AQUA_STORE } from "./recognise.js";
import { readEntryTexts, readOverlay } from "./registry-file.js";

export interface RegistryIndex {
  listings: RegistryListing[];
  /** A message for each entry that is too broken to be listed. */
  skipped: string[];
}

type Unnamed = Omit<RegistryListing, "name">;

/** Entries are not checked here. Each is when it is used, so that a fault in one is told to those who want it. */
export async function buildIndex(context: Context, store: string, file: string): Promise<RegistryIndex> {
  const packages = new Map<string, Unnamed>();
  const skipped: string[] = [];
  for (const [position, entry] of (await readEntryTexts(context, file)).entries()) {
    try {
      const [data] = (readBlockYaml(entry.text) ?? (await parsed(context, file, entry))) as RegistryEntry[];
      const listing = { ...outlineOf(context, data ?? {}), position };
      if (!packages.has(listing.package)) packages.set(listing.package, listing);
    } catch (error) {
      const reason = toClydeError(error).message.replace(/^.*?:\d+:\d+: /, "");
      skipped.push(`skipped the entry at ${file}:${entry.linesBefore + 1}: ${reason}`);
    }
  }
  addOverlay(context, store, packages);
  return { listings: withInstalledNames([...packages.values()]), skipped };
}

async function parsed({ settings }: Context, file: string, { text }: EntryText): Promise<unknown> {
  const { YamlDocument } = await import("../../yaml/yaml-document.js");
  return new YamlDocument(text, file, settings.max_yaml_aliases).data();
}

/** A company's own registry gains no packages. The public one is known by its name, or by what it holds. */
function addOverlay(context: Context, store: string, packages: Map<string, Unnamed>): void {
  const overlay = readOverlay();
  const isPublic = store === AQUA_STORE || overlay.every((it) => it.type || packages.has(fullNameOf(it)));
  for (const entry of overlay) {
    const [ours, theirs] = [outlineOf(context, entry), packages.get(fullNameOf(entry))];
    if (theirs && ours.aliases) theirs.aliases = [...(theirs.aliases ?? []), ...ours.aliases];
    else if (!theirs && entry.type && isPublic) packages.set(ours.package, ours);
  }
}

function outlineOf({ host }: Context, entry: RegistryEntry): Unnamed {
  const fullName = fullNameOf(entry);
  if (typeof fullName !== "string" || fullName === "") throw new Error("it has no name and no repository");
  const current = currentOf(entry);
  const everywhere = [current.files?.length ? current : { files: [{ name: lastSegmentOf(fullName) }] }];
  const commands = [...everywhere, ...listOf(current.overrides)].flatMap(({ files }) => namesIn(files));
  const here = entryOn({ ...current, overrides: listOf(current.overrides) }, goPlatformOf(host.platform));
  return {
    package: fullName,
    aliases: entry.aliases && namesIn(entry.aliases),
    description: summaryOf(entry),
    commands: [...new Set(commands.map((name) => name.replace(/\.exe$/, "")))].sort(),
    compiled: needsCompiler(current) || undefined,
    unavailable: obstacleOf(here, String((here.type === "http" ? here.url : here.asset) ?? "")),
  };
}

/** Without a tag to go by: the top level unless it is switched off, else the override that takes whatever is left. */
function currentOf(entry: RegistryEntry): RegistryEntry {
  if (entry.version_constraint !== "false") return entry;
  const overrides = listOf(entry.version_overrides);
  return { ...entry, ...(overrides.find((it) => it.version_constraint === "true") ?? overrides.at(-1)) };
}

/** What follows the first paragraph is advice for aqua's users. */
function summaryOf({ description }: RegistryEntry): string {
  return typeof description === "string" ? (description.split("\n\n")[0] as string).trim() : "";
}

function namesIn(items: { name: string }[] | undefined): string[] {
  return listOf(items).flatMap(({ name }) => (typeof name === "string" ? name : []));
}

function listOf<T>(items: T[] | undefined): T[] {
  return Array.isArray(items) ? items.filter(Boolean) : [];
}
