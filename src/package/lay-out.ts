import { posix } from "node:path";
import { ClydeError } from "../system/error.js";
import type { AssetTree } from "./asset-tree.js";
import { FileTree, type TreeNode } from "./file-tree.js";
import { installedMode, type Mapping } from "./mapping.js";
import { joinPaths, leavesFolder, parentOf, pathBelow } from "./relative-path.js";

const MAX_LISTED = 20;

export interface LayoutOptions {
  /** Without them, every link becomes its target's content. */
  symlinks: boolean;
  /** What the entries came from, for messages: "the archive". */
  label: string;
  maxEntries: number;
}

/** Decides what an asset puts where in the prefix. */
export function layOut(asset: AssetTree, mappings: readonly Mapping[], options: LayoutOptions): FileTree {
  asset.checkLinks();
  const layout = new Layout(asset, options);
  for (const mapping of mappings) layout.map(mapping);
  layout.settleLinks();
  return layout.result;
}

class Layout {
  readonly result = new FileTree();
  /** Destination to path in the asset, and back to the first destination. */
  private readonly sources = new Map<string, string>();
  private readonly destinations = new Map<string, string>();
  /** `within` lists the folders being copied in place of links, which a link must not bring in again. */
  private readonly links: { destination: string; source: string; target: string; within: string[] }[] = [];
  private readonly from: FileTree;

  constructor(
    private readonly asset: AssetTree,
    private readonly options: LayoutOptions,
  ) {
    this.from = asset.tree;
  }

  map({ source, asFile, asFolder }: Mapping): void {
    const direct = this.asset.stripped.get(source);
    const path = direct ?? this.throughLinks(source);
    const real = path === undefined ? undefined : this.from.resolve(path, { followLast: true });
    if (source === "" ? this.asset.stripped.size === 0 : path === undefined)
      throw this.matchesNothing(source);
    if (source === "" || (direct !== undefined && this.kindAt(direct) === "folder")) {
      if (direct !== undefined) this.place(asFolder, direct);
      for (const [visible, below] of this.asset.stripped) {
        const rest = pathBelow(source, visible);
        if (rest !== undefined) this.place(joinPaths(asFolder, rest), below);
      }
    } else if (real !== undefined && this.kindAt(real) === "folder") this.placeFolder(asFolder, real, [real]);
    else this.place(asFile, path as string);
  }

  /** Keeps each link that still leads to its target, points it anew if the target moved, else copies the target. */
  settleLinks(): void {
    for (const { destination, source, target, within } of this.links) {
      const real = this.from.resolve(source, { followLast: true });
      const node = real === undefined ? undefined : this.from.nodes.get(real);
      if (real === undefined || node === undefined) {
        this.keepDangling(destination, target);
        continue;
      }
      if (this.options.symlinks && this.relink(destination, source, target, real)) continue;
      this.result.nodes.delete(destination);
      this.sources.delete(destination);
      if (node.kind === "file") this.place(destination, real);
      else if (!within.includes(real)) this.placeFolder(destination, real, [...within, real]);
    }
    for (const { destination } of this.links) {
      const real = this.result.resolve(destination, { followLast: true }) ?? "";
      const node = this.result.nodes.get(real);
      if (node?.kind === "file" && destination.startsWith("bin/"))
        this.result.nodes.set(real, { ...node, mode: 0o755 });
    }
  }

  private relink(destination: string, source: string, target: string, real: string): boolean {
    const reached = this.result.resolve(destination, { followLast: true, onEscape: "ignore" });
    if (reached !== undefined && this.sources.get(reached) === real) return true;
    const nextHop = this.from.resolve(joinPaths(parentOf(source), target), { followLast: false });
    const moved = this.destinations.get(nextHop ?? real) ?? this.destinations.get(real);
    if (moved === undefined) return false;
    const relative = posix.relative(`/${parentOf(destination)}`, `/${moved}`) || ".";
    this.result.nodes.set(destination, { kind: "symlink", target: relative });
    return true;
  }

  /** Normalised, so that no link installed later can turn a ".." in it into a way out. */
  private keepDangling(destination: string, target: string): void {
    const normal = posix.normalize(target);
    if (/^\.\.($|\/)/.test(posix.join(parentOf(destination), normal))) {
      throw leavesFolder(`the link "${destination}" to "${target}"`);
    }
    if (this.options.symlinks) this.result.nodes.set(destination, { kind: "symlink", target: normal });
    else this.result.nodes.delete(destination);
  }

  private placeFolder(destination: string, folder: string, within: string[]): void {
    this.place(destination, folder);
    for (const [rest, path] of this.from.below(folder))
      this.place(joinPaths(destination, rest), path, within);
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
    if (node.kind === "symlink") this.links.push({ destination, source, target: node.target, within });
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

  private matchesNothing(source: string): ClydeError {
    const filesOf = (paths: Iterable<[string, string]>): string[] =>
      [...paths].filter(([, path]) => this.kindAt(path) !== "folder").map(([shown]) => shown);
    const visible = filesOf(this.asset.stripped);
    const all = filesOf([...this.from.nodes.keys()].map((path) => [path, path]));
    const held = (visible.length > 0 ? visible : all).sort(
      (a, b) => a.split("/").length - b.split("/").length,
    );
    const more = held.length > MAX_LISTED ? [`and ${held.length - MAX_LISTED} more`] : [];
    const listing = [...held.slice(0, MAX_LISTED), ...more].join(", ") || "nothing";
    const stage = visible.length === 0 && all.length > 0 ? ", before `strip` drops it all," : "";
    return new ClydeError(
      "mapping",
      `the mapping "${source}" matches nothing; ${this.options.label}${stage} holds: ${listing}`,
      {
        hint: "correct the file map or `strip` in the package file",
      },
    );
  }
}
