import { ClydeError } from "../system/error.js";
import type { ArchiveEntry } from "./archive-entry.js";
import { FileTree, type TreeNode } from "./file-tree.js";
import { baseNameOf, insidePath, isAbsolute, joinPaths, leavesFolder, parentOf } from "./relative-path.js";

/** What an asset would unpack to, built entry by entry. Every entry is checked, mapped or not. */
export class AssetTree {
  /** The whole asset, since a link may point into the part that `strip` drops. */
  readonly tree = new FileTree();
  /** Paths after `strip`, each with its path in `tree`. */
  readonly stripped = new Map<string, string>();
  private count = 0;

  constructor(private readonly strip: number) {}

  /** Gives the entry's position, and its path after `strip` unless that drops it. */
  add(entry: ArchiveEntry): { content: number; path: string | undefined } {
    const content = this.count++;
    const written = insidePath(entry.path, "the archive entry");
    if (written === "") return { content, path: undefined };
    const path = this.placeOf(written);
    // A folder entry over a link to a folder leaves the link be.
    const keepsLink = entry.kind === "folder" && this.tree.nodes.get(path)?.kind === "symlink";
    const obstacle = keepsLink ? undefined : this.tree.set(path, this.nodeOf(entry, content));
    if (obstacle !== undefined) throw malformed(`"${obstacle}" is both a file and a folder`);
    const lone = entry.kind === "file" && entry.lone;
    return {
      content,
      path: this.expose(path, lone ? 0 : this.strip - (entry.path.startsWith("./") ? 1 : 0)),
    };
  }

  /** Call once all entries are in: a later link can change where an earlier one leads. */
  checkLinks(): void {
    for (const [path, node] of this.tree.nodes) {
      if (node.kind === "symlink") this.tree.resolve(path, { followLast: true });
    }
  }

  private placeOf(written: string): string {
    const parent = parentOf(written);
    if (this.tree.nodes.get(parent)?.kind === "folder") return written;
    const realParent = this.tree.resolve(parent, { followLast: true });
    if (realParent === undefined) throw malformed(`the links above "${written}" form a loop`);
    return joinPaths(realParent, baseNameOf(written));
  }

  private nodeOf(entry: ArchiveEntry, content: number): TreeNode {
    switch (entry.kind) {
      case "file":
        return { kind: "file", content, mode: entry.lone ? 0o755 : entry.mode };
      case "folder":
        return { kind: "folder" };
      case "symlink":
        if (isAbsolute(entry.target) || /\\\.\.|\.\.\\|\0/.test(entry.target)) {
          throw leavesFolder(`the link "${entry.path}" to "${entry.target}"`);
        }
        return { kind: "symlink", target: entry.target };
      case "hardlink": {
        const node = this.tree.nodes.get(
          this.placeOf(insidePath(entry.target, `the link "${entry.path}" to`)),
        );
        if (node && node.kind !== "folder") return node;
        throw malformed(`"${entry.path}" is a hard link to "${entry.target}", which it does not hold`);
      }
    }
  }

  private expose(path: string, strip: number): string | undefined {
    const visible = strip > 0 ? path.split("/").slice(strip).join("/") : path;
    if (visible === "") return undefined;
    this.stripped.set(visible, path);
    let [folder, real] = [parentOf(visible), parentOf(path)];
    for (; folder !== "" && !this.stripped.has(folder); [folder, real] = [parentOf(folder), parentOf(real)]) {
      this.stripped.set(folder, real);
    }
    return visible;
  }
}

function malformed(reason: string): ClydeError {
  return new ClydeError("archive", `the archive is malformed: ${reason}`, {
    hint: "tell the package's maintainer",
  });
}
