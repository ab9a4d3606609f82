import { posix } from "node:path";
import { isAbsolute, joinPaths, leavesFolder, parentOf } from "./relative-path.js";

export type TreeNode =
  /** `content` is the position of its entry in the archive. */
  | { kind: "file"; content: number; mode: number }
  | { kind: "folder" }
  /** `fromRoot` is the target as a root file system wrote it, if that was absolute. */
  | { kind: "symlink"; target: string; fromRoot?: string };

const FOLDER: TreeNode = { kind: "folder" };
const MAX_LINK_HOPS = 40;

/** A folder tree in memory, where links can be followed without touching a disk. */
export class FileTree {
  readonly nodes = new Map<string, TreeNode>([["", FOLDER]]);
  private readonly children = new Map<string, Set<string>>();

  /** Also adds the folders on the way. Gives the path of whatever is in the way, if anything. */
  set(path: string, node: TreeNode): string | undefined {
    if (path === "") return node.kind === "folder" ? undefined : path;
    const parent = parentOf(path);
    const obstacle = this.nodes.has(parent) ? undefined : this.set(parent, FOLDER);
    if (obstacle !== undefined) return obstacle;
    if (this.nodes.get(parent)?.kind !== "folder") return parent;
    if (node.kind !== "folder" && this.children.get(path)?.size) return path;
    this.nodes.set(path, node);
    this.children.set(parent, (this.children.get(parent) ?? new Set()).add(path));
    return undefined;
  }

  /** Removes a file or a link. */
  remove(path: string): void {
    this.nodes.delete(path);
    this.children.get(parentOf(path))?.delete(path);
  }

  /**
   * Follows links as a file system would. The result may name nothing; it is `undefined` for a loop, and for
   * a way that leaves the tree when `onEscape` is "ignore", or by an absolute link when `onAbsolute` is.
   */
  resolve(
    path: string,
    options: { followLast: boolean; onEscape?: "ignore"; onAbsolute?: "ignore" },
  ): string | undefined {
    const pending = path.split("/").reverse();
    let current = "";
    let hops = 0;
    let lastLink = `"${path}"`;
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      if (part === "" || part === ".") continue;
      const next = part === ".." ? parentOf(current) : joinPaths(current, part);
      const node = this.nodes.get(next);
      const follows = node?.kind === "symlink" && (pending.length > 0 || options.followLast);
      if (follows) lastLink = `the link "${next}" to "${node.target}"`;
      if ((part === ".." && current === "") || (follows && isAbsolute(node.target))) {
        if (options.onEscape || (follows && options.onAbsolute)) return undefined;
        throw leavesFolder(lastLink);
      }
      if (!follows) current = next;
      else if (++hops > MAX_LINK_HOPS) return undefined;
      else pending.push(...node.target.split("/").reverse());
    }
    return current;
  }

  /** Every path below a folder, parents first. */
  below(folder: string): string[] {
    return descendantsOf(folder, this.children);
  }
}

export function descendantsOf(folder: string, children: ReadonlyMap<string, Iterable<string>>): string[] {
  const paths = [folder];
  for (const path of paths) for (const child of children.get(path) ?? []) paths.push(child);
  return paths.slice(1);
}

/** What a link at `link` must hold to lead to `path`. Both are from the root. */
export function linkTarget(link: string, path: string): string {
  return posix.relative(`/${parentOf(link)}`, `/${path}`) || ".";
}
