import { posix } from "node:path";
import { ClydeError } from "../../system/error.js";
import type { AssetTree } from "./asset-tree.js";
import { FileTree, linkTarget, type TreeNode } from "./file-tree.js";
import { installedMode, type Mapping } from "./mapping.js";
import { matchesNothing } from "./matches-nothing.js";
import { joinPaths, leavesFolder, parentOf, pathBelow } from "./relative-path.js";

/** A ".." after a name: it works only while that name is a real folder, which may not be installed. */
const BACKTRACKS = /(^|\/)(?!\.\.?\/)[^/]+\/(.*\/)?\.\.($|\/)/s;

export interface LayoutOptions {
  /** Without them, every link becomes its target's content. */
  symlinks: boolean;
  /** What the entries came from, for messages: "the archive". */
  label: string;
  maxEntries: number;
}

/** Decides what an asset puts where in the prefix. */
export function layOut(asset: AssetTree, mappings: readonly Mapping[], options: LayoutOptions): FileTree {
  asset.checkLinks({ onAbsolute: "ignore" });
  const layout = new Layout(asset, options);
  for (const mapping of mappings) layout.map(mapping);
  layout.settleLinks();
  return layout.result;
}

interface PlacedLink {
  destination: string;
  source: string;
  node: TreeNode & { kind: "symlink" };
  /** The folders being copied in place of links, which this link must not bring in again. */
  within: string[];
}

class Layout {
  readonly result = new FileTree();
  /** Destination to path in the asset, and back to the first destination. */
  private readonly sources = new Map<string, string>();
  private readonly destinations = new Map<string, string>();
  private readonly links: PlacedLink[] = [];
  private readonly from: FileTree;

  constructor(
    private readonly asset: AssetTree,
    private readonly options: LayoutOptions,
  ) {
    this.from = asset.tree;
  }

  map({ source, asFile, asFolder }: Mapping): void {
    const direct = this.asset.stripped.get(source);
    if (
      source === "" ? this.asset.stripped.size > 0 : direct !== undefined && this.kindAt(direct) === "folder"
    ) {
      this.mapFolder(source, asFolder);
      return;
    }
    const path = direct ?? this.throughLinks(source);
    if (path === undefined) throw matchesNothing(source, this.asset, this.options.label);
    const real = this.from.resolve(path, { followLast: true });
    if (real !== undefined && this.kindAt(real) === "folder") this.copyFolder(asFolder, real, [real]);
    else this.place(asFile, path);
  }

  /** Keeps each link that still leads to its target, points it anew if the target moved, else copies the target. */
  settleLinks(): void {
    // Copying a folder can add links, which this loop then reaches too.
    for (const link of this.links) {
      const real = this.from.resolve(link.source, { followLast: true });
      if (real === undefined || !this.from.nodes.has(real)) this.keepDangling(link);
      else if (!this.options.symlinks || !this.relink(link, real)) this.replaceByContent(link, real);
    }
    for (const { destination } of this.links) {
      const real = this.result.resolve(destination, { followLast: true }) ?? "";
      const node = this.result.nodes.get(real);
      // A link in bin/ is a command, so its target must be executable.
      if (node?.kind === "file")
        this.result.set(real, { ...node, mode: installedMode(node.mode, destination) });
    }
  }

  /** `strip` can merge several of the asset's folders into one, so each entry's own parent is placed. */
  private mapFolder(source: string, destination: string): void {
    const { stripped } = this.asset;
    if (source !== "") this.place(destination, stripped.get(source) as string);
    for (const visible of this.asset.strippedBelow(source)) {
      const path = stripped.get(visible) as string;
      if (parentOf(visible) === source) this.place(destination, parentOf(path));
      this.place(joinPaths(destination, pathBelow(source, visible) as string), path);
    }
  }

  private relink({ destination, source, node: { target } }: PlacedLink, real: string): boolean {
    const reached = this.result.resolve(destination, { followLast: true, onEscape: "ignore" });
    if (reached !== undefined && this.sources.get(reached) === real && !BACKTRACKS.test(target)) return true;
    const nextHop = this.from.resolve(joinPaths(parentOf(source), target), { followLast: false });
    const moved = this.destinations.get(nextHop ?? real) ?? this.destinations.get(real);
    if (moved === undefined) return false;
    this.result.set(destination, { kind: "symlink", target: linkTarget(destination, moved) });
    return true;
  }

  private replaceByContent({ destination, within }: PlacedLink, real: string): void {
    this.result.remove(destination);
    this.sources.delete(destination);
    if (this.kindAt(real) === "file") {
      const isInstalled = this.destinations.has(real);
      this.place(destination, real);
      // Other links to it become content too, rather than links to whichever came first.
      if (!isInstalled) this.destinations.delete(real);
    } else if (!within.includes(real)) this.copyFolder(destination, real, [...within, real]);
  }

  /** Normalised, so that no link installed later can turn a ".." in it into a way out. */
  private keepDangling({ destination, node: { target, fromRoot } }: PlacedLink): void {
    let normal = posix.normalize(target);
    if (/^\.\.($|\/)/.test(posix.join(parentOf(destination), normal))) {
      if (fromRoot === undefined) throw leavesFolder(`the link "${destination}" to "${target}"`);
      normal = linkTarget(destination, fromRoot);
    }
    if (this.options.symlinks) this.result.set(destination, { kind: "symlink", target: normal });
    else this.result.remove(destination);
  }

  private copyFolder(destination: string, folder: string, within: string[]): void {
    this.place(destination, folder);
    for (const path of this.from.below(folder)) {
      this.place(joinPaths(destination, pathBelow(folder, path) as string), path, within);
    }
  }

  private place(destination: string, source: string, within: string[] = []): void {
    const node = this.from.nodes.get(source) as TreeNode;
    const earlier = this.sources.get(destination);
    if (earlier === source) return;
    const clashes = earlier !== undefined && (node.kind !== "folder" || this.kindAt(earlier) !== "folder");
    const placed = node.kind === "file" ? { ...node, mode: installedMode(node.mode, destination) } : node;
    const obstacle = clashes ? destination : this.result.set(destination, placed);
    if (obstacle !== undefined) {
      const other = this.sources.get(obstacle) ?? "a folder";
      throw new ClydeError("mapping", `both "${source}" and "${other}" are mapped to "${obstacle}"`, {
        hint: 'give each its own destination; one that ends in "/" is a folder',
      });
    }
    if (this.result.nodes.size > this.options.maxEntries + 1) {
      throw new ClydeError("limit", `the mapping gives more than ${this.options.maxEntries} entries`, {
        hint: "if you trust the package, raise CLYDE_MAX_ENTRIES",
      });
    }
    this.sources.set(destination, source);
    if (!this.destinations.has(source)) this.destinations.set(source, destination);
    if (node.kind === "symlink") this.links.push({ destination, source, node, within });
  }

  /** Finds a source such as `current/bin/tool`, where `current` is a link. */
  private throughLinks(source: string): string | undefined {
    const [first = "", ...rest] = source.split("/");
    const start = this.asset.stripped.get(first);
    const path = start && this.from.resolve([start, ...rest].join("/"), { followLast: false });
    return path && this.from.nodes.has(path) ? path : undefined;
  }

  private kindAt(path: string): TreeNode["kind"] | undefined {
    return this.from.nodes.get(path)?.kind;
  }
}
