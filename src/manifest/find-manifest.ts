import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Settings } from "../context/settings.js";
import { type DerivedFiles, fileStamp } from "../system/derived-file.js";
import { ClydeError } from "../system/error.js";
import { unlessMissing } from "../system/files.js";
import { readTextFile } from "../system/text-file.js";
import { candidatesFrom } from "./candidates.js";
import { derivedName } from "./derived-name.js";
import type { Manifest } from "./manifest.js";

/** The part of a context that manifests are read with. */
export interface ManifestScope {
  host: { cwd: string; configFile: string };
  settings: Pick<Settings, "max_yaml_size" | "max_yaml_aliases">;
  derived: DerivedFiles;
}

/** Where the manifest is: the named file, the nearest from the working folder, or the user's config. It need not exist. */
export async function locateManifest(
  { host, settings, derived }: ManifestScope,
  file?: string,
): Promise<string> {
  if (file !== undefined) return resolve(host.cwd, file);
  const candidates = candidatesFrom(host.cwd);
  if (!candidates[0]) return host.configFile;
  const found = await derived.remember(
    derivedName("search", candidates[0].folder),
    JSON.stringify([candidates, settings.max_yaml_size]),
    async () =>
      (await import("./search-manifest.js")).searchManifest(candidates, settings.max_yaml_size) ?? null,
  );
  return found ?? host.configFile;
}

/** `undefined` when there is no such file. */
export async function readManifest(scope: ManifestScope, foundAt: string): Promise<Manifest | undefined> {
  const stamp = fileStamp(foundAt);
  if (!stamp) return undefined;
  const { settings, derived } = scope;
  const identity = identify(scope, foundAt);
  const key = JSON.stringify([identity, stamp, settings.max_yaml_size, settings.max_yaml_aliases]);
  return derived.remember(derivedName("manifest", foundAt), key, () =>
    manifestFromText(scope, foundAt, readTextFile(foundAt, settings.max_yaml_size)),
  );
}

/** The manifest that this path would be if it held this text. */
export async function manifestFromText(
  scope: ManifestScope,
  foundAt: string,
  text: string,
): Promise<Manifest> {
  const { parseManifest } = await import("./parse-manifest.js");
  const identity = identify(scope, foundAt);
  const source = {
    file: foundAt,
    isUserConfig: identity.isUserConfig,
    maxAliases: scope.settings.max_yaml_aliases,
  };
  return { ...parseManifest(text, source), ...identity };
}

export function missingManifest(path: string, named: boolean): ClydeError {
  return named
    ? new ClydeError("not-found", `there is no manifest ${path}`, { hint: "give --file the path of a file" })
    : new ClydeError("not-found", `there is no manifest in this folder or above it, nor in ${path}`, {
        hint: "start one with `clyde add NAME`, or with `clyde export > clyde.config.yaml`",
      });
}

function identify(
  { host }: ManifestScope,
  foundAt: string,
): Pick<Manifest, "file" | "foundAt" | "isUserConfig"> {
  const file = realPathOf(foundAt);
  return { file, foundAt, isUserConfig: file === realPathOf(host.configFile) };
}

/** What the real path is, or will be once the file is made. */
function realPathOf(path: string): string {
  const parent = resolve(path, "..");
  const real = unlessMissing(() => realpathSync.native(path));
  return real ?? (parent === path ? path : resolve(realPathOf(parent), `./${path.slice(parent.length)}`));
}
