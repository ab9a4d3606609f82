import type { ArchiveEntry } from "../mapping/archive-entry.js";
import { AssetTree } from "../mapping/asset-tree.js";
import { baseNameOf } from "../mapping/relative-path.js";
import { type ProgramKind, programKindOf } from "./program-kind.js";

/** An archive entry, with a file's first `HEAD_SIZE` bytes. */
export type ListedEntry = ArchiveEntry & { head?: Uint8Array };

/** A file of the asset, or a link to one. */
export interface AssetFile {
  /** After `strip`. */
  path: string;
  name: string;
  mode: number;
  /** The first bytes, as Latin-1. */
  start: string;
  program: ProgramKind | undefined;
  /** The position of the entry that holds its content. */
  entry: number;
}

/** What archivers and system packages leave beside the content. */
const LITTER = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|pax_global_header$)/;
/** Folders whose name means something, so they are not mere wrapping. */
const MEANINGFUL = /^(s?bin|lib|libexec|share|.*\.app)$/i;

/** The files of an asset, once the folders that only wrap them are stripped. */
export function filesOf(entries: readonly ListedEntry[]): { strip: number; files: AssetFile[] } {
  const asset = new AssetTree(0);
  for (const entry of entries) asset.add(entry);
  const paths = [...asset.tree.nodes]
    .filter(([path, node]) => node.kind !== "folder" && !LITTER.test(path))
    .map(([path]) => path)
    .sort();
  const depth = wrappingDepth(paths);
  const files = paths.flatMap((path): AssetFile[] => {
    const node = asset.tree.nodes.get(
      asset.tree.resolve(path, { followLast: true, onAbsolute: "ignore" }) ?? "",
    );
    if (node?.kind !== "file") return [];
    const head = entries[node.content]?.head ?? new Uint8Array();
    return [
      {
        path: path.split("/").slice(depth).join("/"),
        name: baseNameOf(path),
        mode: node.mode,
        start: String.fromCharCode(...head.subarray(0, 16)),
        program: programKindOf(head),
        entry: node.content,
      },
    ];
  });
  const dotted = entries
    .find(({ kind, path }) => kind !== "folder" && !LITTER.test(path))
    ?.path.startsWith("./");
  return { strip: depth > 0 && dotted ? depth + 1 : depth, files };
}

/** The paths are sorted, so what the first and the last share, all do. */
function wrappingDepth(paths: readonly string[]): number {
  const [first = [], last = []] = [paths[0], paths.at(-1)].map((path) => path?.split("/").slice(0, -1));
  const end = first.findIndex((folder, index) => folder !== last[index] || MEANINGFUL.test(folder));
  return end < 0 ? first.length : end;
}

export function depthOf({ path }: AssetFile): number {
  return path.split("/").length;
}
