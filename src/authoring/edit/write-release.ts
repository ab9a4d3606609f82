import type { Asset } from "../../package/definition/definition.js";
import { normalisePlatformKey } from "../../package/platform/platform.js";
import { VERSION_PATTERN } from "../../package/version/version.js";
import { ClydeError } from "../../system/error.js";
import { sortedByKey } from "../../system/order.js";
import { isObject } from "../../system/versioned-json.js";
import type { PackageEditor } from "./package-editor.js";

export interface AssetChange extends Asset {
  platform: string;
  action: "added" | "replaced" | "unchanged";
}

/** What a command that writes one release gives back. */
export interface WrittenRelease {
  file: string;
  name: string;
  version: string;
  assets: AssetChange[];
  /** The archive that it made, if it made one. */
  archive?: string;
}

/** Puts assets, by platform key, into a release. A release that exists keeps its form and its date. */
export function writeRelease(
  editor: PackageEditor,
  version: string,
  assets: Readonly<Record<string, Asset>>,
  addedAt: Date,
): AssetChange[] {
  const sorted = sortedByKey(Object.entries(assets).map(([key, { url, sha256 }]) => [key, { url, sha256 }]));
  const before = editor.definition.releases.find((release) => release.version === version)?.assets ?? {};
  const changes = Object.entries(sorted).map(([platform, asset]): AssetChange => {
    const old = before[platform];
    const same = old?.url === asset.url && old.sha256 === asset.sha256;
    return { platform, ...asset, action: same ? "unchanged" : old ? "replaced" : "added" };
  });
  const { path, keys } = assetsInFile(editor, version);
  if (path.length === 2 && keys.length === 0) {
    editor.set(path, { added_at: addedAt.toISOString().replace(/\.\d+Z$/, "Z"), assets: sorted });
    return changes;
  }
  for (const { platform, url, sha256, action } of changes) {
    const key = keys.findLast((written) => normalisePlatformKey(written) === platform) ?? platform;
    if (action === "added") editor.set([...path, key], { url, sha256 });
    if (action !== "replaced") continue;
    if (before[platform]?.url !== url) editor.set([...path, key, "url"], url);
    if (before[platform]?.sha256 !== sha256) editor.set([...path, key, "sha256"], sha256);
  }
  return changes;
}

/** Where the release keeps its assets, and their platform keys as they are spelt there. */
function assetsInFile({ yaml }: PackageEditor, version: string): { path: string[]; keys: string[] } {
  const mapping = (value: unknown): Record<string, unknown> => (isObject(value) ? value : {});
  const release = mapping(mapping(mapping(yaml.data()).releases)[version]);
  return "assets" in release
    ? { path: ["releases", version, "assets"], keys: Object.keys(mapping(release.assets)) }
    : { path: ["releases", version], keys: Object.keys(release) };
}

export function checkVersion(version: string): string {
  if (VERSION_PATTERN.test(version)) return version;
  throw new ClydeError("usage", `"${version}" is not a version`, {
    hint: "write three numbers with no leading v or zeros, such as 1.2.0 or 2.0.0-rc.1",
  });
}
