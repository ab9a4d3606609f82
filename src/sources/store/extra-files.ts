import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { Mapping } from "../../package/mapping/mapping.js";
import { joinPaths, leavesFolder } from "../../package/mapping/relative-path.js";
import type { ExtraFile } from "../../package/resolution.js";
import { ClydeError } from "../../system/error.js";
import { unlessMissing } from "../../system/files.js";

/**
 * The files of `extra_files` that the mappings select. A missing one is left for staging to report, and so is
 * a missing folder, which gives no files.
 */
export function readExtraFiles(packageFile: string, mappings: readonly Mapping[]): ExtraFile[] {
  const packageFolder = realpathSync(dirname(packageFile));
  const files = new Map<string, ExtraFile>();
  const collect = (path: string, above: readonly string[]): void => {
    const real = unlessMissing(() => realpathSync(join(packageFolder, "extra_files", path)));
    if (real === undefined || above.includes(real)) return;
    if (!real.startsWith(packageFolder + sep)) throw leavesFolder(`the link "extra_files/${path}"`);
    const stats = statSync(real);
    if (stats.isDirectory()) {
      for (const name of readdirSync(real).sort()) collect(joinPaths(path, name), [...above, real]);
    } else if (stats.isFile()) {
      // Git keeps only this bit; the rest is the umask of whoever cloned.
      files.set(path, {
        path,
        mode: stats.mode & 0o100 ? 0o755 : 0o644,
        base64: readFileSync(real, "base64"),
      });
    }
  };
  for (const { source } of mappings) collect(source, []);
  if (files.size === 0 && mappings[0] && existsSync(join(packageFolder, "extra_files"))) {
    throw new ClydeError(
      "mapping",
      `the mapping "${mappings[0].source || "."}" matches nothing in extra_files`,
      {
        hint: "add the file to that folder, or correct the package file",
      },
    );
  }
  return [...files.values()];
}
