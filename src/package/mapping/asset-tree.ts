import { ClydeError } from "../../system/error.js";
import type { ArchiveEntry } from "./archive-entry.js";
import { descendantsOf, FileTree, linkTarget, type TreeNode } from "./file-tree.js";
import { baseNameOf, insidePath, joinPaths, leavesFolder, parentOf } from "./relative-path.js";

/** No system takes a longer path or link target. */
const MAX_PATH_LENGTH = 4096;

/** What an asset would unpack to, built entry by entry. Every entry is checked, mapped or not. */
export class AssetTree {
  /** The whole asset, since a link may point into the part that `strip` drops. */
  readonly tree = new FileTree();
  /** Paths after `strip`, each with its path in `tree`. */
  readonly stripped = new Map<string, string>();
  private readonly strippedChildren = new Map<string, string[]>();
  private count = 0;

  constructor(private readonly strip: number) {}

  /** Gives the entry's position, and its path after `strip` unless that drops it. */
  add(entry: ArchiveEntry): { content: number; path: string | undefined } {
    const content = this.count++;
    if (Math.max(entry.path.length, "target" in entry ? entry.target.length : 0) > MAX_PATH_LENGTH) {
      throw malformed(
        `the path or target of "${entry.path.slice(0, 80)}" is over ${MAX_PATH_LENGTH} characters long`,
      );
    }
    // Some zip writers list their top folder as "/".
    const isTop = entry.kind === "folder" && entry.path === "/";
    const written = isTop ? "" : insidePath(entry.path, "the archive entry");
    if (written === "") return { content, path: undefined };
    const path = this.placeOf(written);
    const obstacle = this.tree.set(path, this.nodeOf(entry, path, content));
    if (obstacle !== undefined) throw malformed(`"${obstacle}" is both a file and a folder`);
    const lone = entry.kind === "file" && entry.lone;
    return { content, path: this.expose(path, lone ? 0 : this.strip - leadingDotsOf(entry.path)) };
  }

  /** Every key of `stripped` below a folder, parents first. */
  strippedBelow(folder: string): string[] {
    return descendantsOf(folder, this.strippedChildren);
  }

  /**
   * Call once all entries are in: a later link can change where an earlier one leads. An absolute link is
   * common in what a package leaves out, so a caller may put off refusing it until it is followed.
   */
  checkLinks(options: { onAbsolute?: "ignore" } = {}): void {
    for (const [path, node] of this.tree.nodes) {
      if (node.kind === "symlink") this.tree.resolve(path, { followLast: true, ...options });
    }
  }

  private placeOf(written: string): string {
    const parent = parentOf(written);
    if (this.tree.nodes.get(parent)?.kind === "folder") return written;
    const realParent = this.tree.resolve(parent, { followLast: true });
    if (realParent === undefined) throw malformed(`the links above "${written}" form a loop`);
    if (realParent.length > MAX_PATH_LENGTH) throw malformed(`the links above "${written}" lead too deep`);
    return joinPaths(realParent, baseNameOf(written));
  }

  private nodeOf(entry: ArchiveEntry, path: string, content: number): TreeNode {
    switch (entry.kind) {
      case "file":
        return { kind: "file", content, mode: entry.lone ? 0o755 : entry.mode };
      case "folder":
        return { kind: "folder" };
      case "symlink":
        return linkNodeOf(entry, path);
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
    let [shown, real] = [visible, path];
    for (; shown !== "" && !this.stripped.has(shown); [shown, real] = [parentOf(shown), parentOf(real)]) {
      this.stripped.set(shown, real);
      const siblings = this.strippedChildren.get(parentOf(shown));
      if (siblings) siblings.push(shown);
      else this.strippedChildren.set(parentOf(shown), [shown]);
    }
    this.stripped.set(visible, path);
    return visible;
  }
}

/** Each leading "./" counts as a component. */
function leadingDotsOf(path: string): number {
  return /^(\.\/+)+/.exec(path)?.[0].replaceAll("/", "").length ?? 0;
}

function linkNodeOf(entry: ArchiveEntry & { kind: "symlink" }, path: string): TreeNode {
  const { target, rooted } = entry;
  if (target === "") throw malformed(`the link "${entry.path}" has no target`);
  // Windows would take a backslash beside ".." for a separator.
  if (/\\\.\.|\.\.\\|\0/.test(target)) {
    throw leavesFolder(`the link "${entry.path}" to "${target}"`);
  }
  return rooted
    ? { kind: "symlink", target: linkTarget(path, target), fromRoot: target }
    : { kind: "symlink", target };
}

function malformed(reason: string): ClydeError {
  return new ClydeError("archive", `the archive is malformed: ${reason}`, {
    hint: "tell the package's maintainer",
  });
}
