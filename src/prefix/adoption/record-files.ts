import { readlinkSync } from "node:fs";
import { join, sep } from "node:path";
import type { Context } from "../../context/context.js";
import { parentOf } from "../../package/mapping/relative-path.js";
import { inspect } from "../../system/files.js";
import { sha256OfFile } from "../../system/sha256.js";
import type { FileRecord, PackageRecord } from "../record.js";

/** Every home has these, so no package's removal takes them along. */
const HOME_FOLDERS = ["", "bin", "share", "share/man"];

/** Describes files of the prefix as they are now. One that is gone is left out, with a warning. */
export function recordFiles(
  context: Context,
  owner: string,
  paths: readonly string[],
): Pick<PackageRecord, "files" | "folders"> {
  const files: FileRecord[] = [];
  const folders = new Set<string>();
  for (const path of paths.toSorted()) {
    const file = join(context.home.prefix, path);
    const stats = inspect(file);
    if (stats?.isSymbolicLink()) files.push({ path, link: readlinkSync(file).replaceAll(sep, "/") });
    else if (stats?.isFile())
      files.push({ path, sha256: sha256OfFile(file), mode: stats.mode & 0o7777, size: stats.size });
    else if (!stats?.isDirectory()) {
      const message = `${path} of ${owner} is missing; \`clyde install --reinstall ${owner}\` brings it back`;
      context.report({ type: "warning", message });
      continue;
    }
    const deepest = stats?.isDirectory() ? path : parentOf(path);
    for (let folder = deepest; !HOME_FOLDERS.includes(folder); folder = parentOf(folder)) folders.add(folder);
  }
  return { files, folders: [...folders].sort() };
}
