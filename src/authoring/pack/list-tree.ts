import { lstatSync, readdirSync, readlinkSync } from "node:fs";
import { join, sep } from "node:path";
import type { ArchiveEntry } from "../../package/mapping/archive-entry.js";
import { AssetTree } from "../../package/mapping/asset-tree.js";
import { joinPaths } from "../../package/mapping/relative-path.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { compareText } from "../../system/order.js";

/** A folder's content in a fixed order, with nothing that depends on who made it or when. */
export function listTree(root: string): ArchiveEntry[] {
  const entries = entriesBelow(root, "");
  if (entries.every(({ kind }) => kind === "folder"))
    throw new ClydeError("not-found", `there are no files in ${root}`, {
      hint: "put the tool's files there",
    });
  try {
    // What an install would refuse is refused now.
    const tree = new AssetTree(0);
    for (const entry of entries) tree.add(entry);
    tree.checkLinks();
  } catch (cause) {
    const { code, message } = toClydeError(cause);
    throw new ClydeError(code, `cannot pack ${root}: ${message}`, {
      hint: "make each link relative and keep it inside, or put a copy in its place",
    });
  }
  return entries;
}

function entriesBelow(root: string, folder: string): ArchiveEntry[] {
  const names = readdirSync(join(root, folder)).filter((name) => name !== ".git" && name !== ".DS_Store");
  return names.sort(compareText).flatMap((name): ArchiveEntry[] => {
    const path = joinPaths(folder, name);
    const stats = lstatSync(join(root, path));
    if (stats.isDirectory()) return [{ kind: "folder", path }, ...entriesBelow(root, path)];
    if (stats.isFile()) return [{ kind: "file", path, mode: stats.mode & 0o100 ? 0o755 : 0o644 }];
    if (stats.isSymbolicLink())
      return [{ kind: "symlink", path, target: readlinkSync(join(root, path)).replaceAll(sep, "/") }];
    throw new ClydeError("unsupported", `${join(root, path)} is not a file, a folder or a link`, {
      hint: "remove it from the folder",
    });
  });
}
