import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";

/** A folder as data: "folder", "-> TARGET" or "MODE CONTENT", by relative path. */
export function snapshotOf(root, folder = "", result = {}) {
  for (const name of existsSync(root) ? readdirSync(join(root, folder)).sort() : []) {
    const path = folder ? `${folder}/${name}` : name;
    const stats = lstatSync(join(root, path));
    if (stats.isSymbolicLink()) result[path] = `-> ${readlinkSync(join(root, path))}`;
    // The standalone executable.
    else if (stats.size > 50_000_000) result[path] = `${stats.size} bytes, changed at ${stats.mtimeMs}`;
    else if (stats.isFile())
      result[path] = `${(stats.mode & 0o7777).toString(8)} ${readFileSync(join(root, path), "latin1")}`;
    else {
      result[path] = "folder";
      snapshotOf(root, path, result);
    }
  }
  return result;
}
