import { statSync } from "node:fs";
import { basename, join } from "node:path";
import type { OptionsSync, PublicExplorerSync } from "cosmiconfig";
import * as explorerModule from "cosmiconfig/dist/ExplorerSync.js";
import { readTextFile } from "../system/text-file.js";
import type { ManifestCandidates } from "./candidates.js";

// `cosmiconfigSync()` first loads cosmiconfig's own settings from the working folder, running `.config/config.js`
// if it is there. The explorer behind it does no such thing, but has no published types.
const { ExplorerSync } = explorerModule as unknown as {
  ExplorerSync: new (options: Partial<OptionsSync> & { moduleName: string }) => PublicExplorerSync;
};

/** The path of the nearest manifest. */
export function searchManifest(
  candidates: readonly ManifestCandidates[],
  maxBytes: number,
): string | undefined {
  for (const { folder, files } of candidates) {
    const names = Object.keys(files);
    // The explorer would read it whole, or pass over it if it is unreadable. Its reader has the right error.
    const [first] = names.filter((name) => name !== "package.json");
    if (first) readTextFile(join(folder, first), maxBytes);
    const explorer = new ExplorerSync({
      moduleName: "clyde",
      searchStrategy: "none",
      searchPlaces: names.filter((name) => statSync(join(folder, name)).size <= maxBytes),
      // An empty manifest is a manifest: passing over it would sync another one.
      ignoreEmptySearchPlaces: false,
      // The loader only says whether a file is a manifest, so cosmiconfig never sees an `$import` to follow.
      loaders: { default: (file) => (basename(file) === "package.json" ? clydeKeyOf(file, maxBytes) : {}) },
      transform: (result) => result,
    });
    const result = explorer.search(folder);
    if (result && !(result.isEmpty && basename(result.filepath) === "package.json")) return result.filepath;
  }
  return undefined;
}

/** A broken package.json is not our concern, unless it seems to hold a manifest. */
function clydeKeyOf(file: string, maxBytes: number): { clyde?: object } {
  let text = "";
  try {
    text = readTextFile(file, maxBytes);
    return JSON.parse(text)?.clyde === undefined ? {} : { clyde: {} };
  } catch {
    return /"clyde"\s*:\s*\{/.test(text) ? { clyde: {} } : {};
  }
}
