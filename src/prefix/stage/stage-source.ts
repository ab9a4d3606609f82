import type { EntryVisitor } from "../../archive/visitor.js";
import type { Settings } from "../../context/settings.js";
import { AssetTree } from "../../package/mapping/asset-tree.js";
import type { FileTree } from "../../package/mapping/file-tree.js";
import { layOut } from "../../package/mapping/lay-out.js";
import { destinationFinder, installedMode, type Mapping } from "../../package/mapping/mapping.js";
import { ClydeError } from "../../system/error.js";
import type { FileRecord } from "../record.js";
import type { StagedContent, StagingArea } from "./staging-area.js";

/** Entries, and how they are mapped: a package's asset, or its extra files. */
export interface FileSource {
  label: string;
  strip: number;
  mappings: Mapping[];
  read(visit: EntryVisitor): Promise<void>;
}

export interface StagedFiles {
  files: { record: FileRecord; staged: string }[];
  /** Every folder that they need, empty ones too, parents first. */
  folders: string[];
}

/** By the position of its entry. */
type Contents = Map<number, StagedContent>;

/** Writes each mapped file as it streams by, and settles the links once every entry is known. */
export async function stageSource(
  settings: Settings,
  area: StagingArea,
  source: FileSource,
): Promise<StagedFiles> {
  const asset = new AssetTree(source.strip);
  const contents: Contents = new Map();
  const findDestination = destinationFinder(source.mappings);
  await source.read((entry) => {
    const { content, path } = asset.add(entry);
    const destination = path === undefined ? undefined : findDestination(path);
    if (entry.kind !== "file" || destination === undefined) return undefined;
    return area.write(installedMode(entry.mode, destination), entry.modified, (staged) =>
      contents.set(content, staged),
    );
  });
  const layout = layOut(asset, source.mappings, {
    symlinks: area.symlinks,
    label: source.label,
    maxEntries: settings.max_entries,
  });
  await stageLinkTargets(area, source, layout, contents);
  checkInstalledSize(layout, contents, settings.max_unpacked_size);
  return stageLayout(area, layout, contents);
}

/** A link can call for content that no mapping named. That is rare, so it costs a second read. */
async function stageLinkTargets(
  area: StagingArea,
  source: FileSource,
  layout: FileTree,
  contents: Contents,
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

/** Links that become copies can multiply a small archive. */
function checkInstalledSize(layout: FileTree, contents: Contents, limit: number): void {
  let size = 0;
  for (const node of layout.nodes.values())
    if (node.kind === "file") size += contents.get(node.content)?.size ?? 0;
  if (size > limit) {
    throw new ClydeError("limit", `the mapped files come to more than ${limit} bytes`, {
      hint: "if you trust the package, raise CLYDE_MAX_UNPACKED_SIZE",
    });
  }
}

function stageLayout(area: StagingArea, layout: FileTree, contents: Contents): StagedFiles {
  const { files, folders }: StagedFiles = { files: [], folders: [] };
  const used = new Set<number>();
  for (const [path, node] of layout.nodes) {
    if (node.kind === "folder") {
      if (path !== "") folders.push(path);
    } else if (node.kind === "symlink") {
      const target = layout.nodes.get(layout.resolve(path, { followLast: true }) ?? path);
      files.push({
        record: { path, link: node.target },
        staged: area.symlink(node.target, target?.kind === "folder"),
      });
    } else {
      const original = contents.get(node.content) as StagedContent;
      const reusable = original.mode === node.mode && !used.has(node.content);
      if (reusable) used.add(node.content);
      const { staged, sha256, mode, size } = reusable ? original : area.duplicate(original, node.mode);
      files.push({ record: { path, sha256, mode, size }, staged });
    }
  }
  return { files, folders };
}
