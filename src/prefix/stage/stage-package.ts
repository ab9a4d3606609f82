import { readArchive } from "../../archive/read-archive.js";
import { readOptionsFor } from "../../archive/read-options.js";
import type { EntryVisitor } from "../../archive/visitor.js";
import type { Context } from "../../context/context.js";
import { AssetTree } from "../../package/asset-tree.js";
import type { FileTree } from "../../package/file-tree.js";
import { layOut } from "../../package/lay-out.js";
import { compileMappings, destinationOf, installedMode, type Mapping } from "../../package/mapping.js";
import { parsePlatform } from "../../package/platform.js";
import { checkPortable } from "../../package/portable-path.js";
import type { ExtraFile, Resolution } from "../../package/resolution.js";
import { variablesFor } from "../../package/variables.js";
import type { FileRecord } from "../record.js";
import { assetRuleOf } from "./asset-rule.js";
import type { StagedContent, StagingArea } from "./staging-area.js";

export interface StagedPackage {
  resolution: Resolution;
  files: { record: FileRecord; staged: string }[];
  /** Every folder that it needs, empty ones too, parents first. */
  folders: string[];
}

interface Source {
  label: string;
  strip: number;
  mappings: Mapping[];
  read(visit: EntryVisitor): Promise<void>;
}

/** Writes the files that a resolution selects, and nothing else, into the staging area. */
export async function stagePackage(
  context: Context,
  area: StagingArea,
  resolution: Resolution,
  assetFile: string | undefined,
): Promise<StagedPackage> {
  const platform = parsePlatform(resolution.platform);
  const url = resolution.asset?.url ?? "";
  const variables = variablesFor(resolution.name, platform, url);
  const result: StagedPackage = { resolution, files: [], folders: [] };
  if (assetFile !== undefined) {
    const read = (visit: EntryVisitor): Promise<void> =>
      readArchive(assetFile, readOptionsFor(context, url), visit);
    const { strip, files } = await assetRuleOf(resolution, read);
    await stageSource(
      context,
      area,
      { label: "the archive", strip, mappings: compileMappings(files, variables), read },
      result,
    );
  }
  const mappings = compileMappings(resolution.extraFiles, variables);
  const read = async (visit: EntryVisitor): Promise<void> => visitExtraFiles(resolution.extraContent, visit);
  await stageSource(context, area, { label: "extra_files", strip: 0, mappings, read }, result);
  for (const path of [...result.folders, ...result.files.map(({ record }) => record.path)])
    checkPortable(path, platform);
  return result;
}

function visitExtraFiles(files: readonly ExtraFile[], visit: EntryVisitor): void {
  for (const { path, mode, base64 } of files) {
    const sink = visit({ kind: "file", path, mode });
    sink?.write(Buffer.from(base64, "base64"));
    sink?.end();
  }
}

async function stageSource(
  context: Context,
  area: StagingArea,
  source: Source,
  result: StagedPackage,
): Promise<void> {
  const asset = new AssetTree(source.strip);
  const contents = new Map<number, StagedContent>();
  await source.read((entry) => {
    const { content, path } = asset.add(entry);
    if (entry.kind !== "file" || path === undefined) return undefined;
    const destination = source.mappings.map((mapping) => destinationOf(mapping, path)).find(Boolean);
    if (destination === undefined) return undefined;
    return area.write(installedMode(entry.mode, destination), entry.modified, (staged) =>
      contents.set(content, staged),
    );
  });
  const layout = layOut(asset, source.mappings, {
    symlinks: area.symlinks,
    label: source.label,
    maxEntries: context.settings.max_entries,
  });
  await stageLinkTargets(area, source, layout, contents);

  const used = new Set<number>();
  for (const [path, node] of layout.nodes) {
    if (node.kind === "folder") {
      if (path !== "") result.folders.push(path);
    } else if (node.kind === "symlink") {
      result.files.push({ record: { path, link: node.target }, staged: area.symlink(node.target) });
    } else {
      const original = contents.get(node.content) as StagedContent;
      const reusable = original.mode === node.mode && !used.has(node.content);
      if (reusable) used.add(node.content);
      const { staged, sha256, mode, size } = reusable ? original : area.duplicate(original, node.mode);
      result.files.push({ record: { path, sha256, mode, size }, staged });
    }
  }
}

/** A link can call for content that no mapping named. That is rare, so it costs a second read. */
async function stageLinkTargets(
  area: StagingArea,
  source: Source,
  layout: FileTree,
  contents: Map<number, StagedContent>,
): Promise<void> {
  const modes = new Map<number, number>();
  for (const node of layout.nodes.values()) {
    if (node.kind === "file" && !contents.has(node.content)) modes.set(node.content, node.mode);
  }
  if (modes.size === 0) return;
  let position = 0;
  await source.read((entry) => {
    const content = position++;
    const mode = modes.get(content);
    if (mode === undefined || entry.kind !== "file") return undefined;
    return area.write(mode, entry.modified, (staged) => contents.set(content, staged));
  });
}
