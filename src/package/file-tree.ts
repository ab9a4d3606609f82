import { isAbsolute, joinPaths, leavesFolder, parentOf } from "./relative-path.js";

/** A file's `content` is the position of its entry in the archive. */
export type TreeNode =
  { kind: "file"; content: number; mode: number } | { kind: "folder" } | { kind: "symlink"; target: string };

const FOLDER: TreeNode = { kind: "folder" };
const MAX_LINK_HOPS = 40;

/** A folder tree in memory, where links can be followed without touching a disk. */
export class FileTree {
  readonly nodes = new Map<string, TreeNode>([["", FOLDER]]);

  /** Also adds the folders on the way. Gives the path of whatever is in the way, if anything. */
  set(path: string, node: TreeNode): string | undefined {
    const parent = parentOf(path);
    const parentNode = this.nodes.get(parent);
    const obstacle = parentNode
      ? parentNode.kind === "folder"
        ? undefined
        : parent
      : this.set(parent, FOLDER);
    if (obstacle !== undefined) return obstacle;
    if (this.nodes.get(path)?.kind === "folder" && node.kind !== "folder") return path;
    this.nodes.set(path, node);
    return undefined;
  }

  /**
   * Follows links as a file system would. The result may name nothing; it is `undefined` for a loop, and for
   * a way that leaves the tree when `onEscape` is "ignore".
   */
  resolve(path: string, options: { followLast: boolean; onEscape?: "ignore" }): string | undefined {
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
        if (options.onEscape) return undefined;
        throw leavesFolder(lastLink);
      }
      if (!follows) current = next;
      else if (++hops > MAX_LINK_HOPS) return undefined;
      else pending.push(...node.target.split("/").reverse());
    }
    return current;
  }

  *below(folder: string): Generator<[rest: string, path: string, node: TreeNode]> {
    const prefix = folder && `${folder}/`;
    for (const [path, node] of this.nodes) {
      if (path !== "" && path.startsWith(prefix)) yield [path.slice(prefix.length), path, node];
    }
  }
}
