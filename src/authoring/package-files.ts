import { statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Context } from "../context/context.js";
import { FolderStore } from "../sources/store/folder-store.js";
import { fileStamp } from "../system/derived-file.js";
import { ClydeError } from "../system/error.js";
import { unlessMissing } from "../system/files.js";
import { readTextFile } from "../system/text-file.js";

/** The package files that arguments stand for. Each is a file, a package's folder or a store's folder. */
export function packageFilesOf(context: Context, paths: readonly string[]): string[] {
  const files = paths.flatMap((written) => {
    const path = resolve(context.host.cwd, written);
    if (!unlessMissing(() => statSync(path))?.isDirectory()) return [path];
    if (fileStamp(join(path, "index.yaml"))) return [join(path, "index.yaml")];
    const found = [...storeAt(context, path).files().values()].map(({ file }) => file);
    if (found.length > 0 || unlessMissing(() => statSync(join(path, "packages")))) return found;
    throw new ClydeError("not-found", `there are no package files in ${path}`, {
      hint: "a store keeps them as packages/NAME.yaml or packages/NAME/index.yaml",
    });
  });
  return [...new Set(files)];
}

export function readPackageText({ settings }: Context, file: string): string {
  if (fileStamp(file)) return readTextFile(file, settings.max_yaml_size);
  throw new ClydeError("not-found", `there is no package file ${file}`, {
    hint: "check the path; `clydetools new` writes a new package file",
  });
}

/** The name under which a store would offer the file. */
export function nameFromPath(file: string): string {
  return basename(file) === "index.yaml" ? basename(dirname(file)) : basename(file).replace(/\.ya?ml$/, "");
}

/** The folder of the store that holds the file, where its dependencies are looked for first. */
export function storeFolderOf(file: string): string {
  const folder = basename(file) === "index.yaml" ? dirname(dirname(file)) : dirname(file);
  return basename(folder) === "packages" ? dirname(folder) : folder;
}

export function storeAt(context: Context, folder: string): FolderStore {
  return new FolderStore(context, "local", folder);
}
