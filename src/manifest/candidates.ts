import { dirname, sep } from "node:path";
import { fileStamp } from "../system/derived-file.js";

/** In order of precedence within a folder. Each is data; none can hold code. */
export const MANIFEST_NAMES: readonly string[] = [
  "clyde.config.yaml",
  "clyde.config.yml",
  "clyde.config.json",
  ".clyderc",
  ".clyderc.yaml",
  ".clyderc.yml",
  ".clyderc.json",
  "package.json",
];

/** The files of one folder that may be a manifest: name to stamp. */
export interface ManifestCandidates {
  folder: string;
  files: Record<string, string>;
}

/** All that a search from this folder upwards can depend on, so it also tells whether an earlier answer holds. */
export function candidatesFrom(start: string): ManifestCandidates[] {
  const found: ManifestCandidates[] = [];
  for (let folder = start; ; folder = dirname(folder)) {
    const files: Record<string, string> = {};
    for (const name of MANIFEST_NAMES) {
      const stamp = stampIfReachable(`${folder}${sep}${name}`);
      if (stamp) files[name] = stamp;
    }
    const names = Object.keys(files);
    if (names.length > 0) found.push({ folder, files });
    if (names.some((name) => name !== "package.json") || folder === dirname(folder)) return found;
  }
}

/** A pipe, a device or a loop of links is no manifest, and reading it could hang. */
function stampIfReachable(path: string): string | undefined {
  try {
    return fileStamp(path);
  } catch {
    return undefined;
  }
}
