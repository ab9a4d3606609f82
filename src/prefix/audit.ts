import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import { joinPaths } from "../package/mapping/relative-path.js";
import { inspect, unlessMissing } from "../system/files.js";
import type { Installed } from "./database.js";
import { type Difference, differenceFrom } from "./file-state.js";
import { isProgramFile } from "./own-files.js";
import { inPrefix, locationOf, type Ownership } from "./ownership.js";
import { readRecord } from "./record.js";

export interface Damage {
  name: string;
  /** Relative to the prefix. */
  path: string;
  problem: Difference;
}

/** The files of a package that are not as recorded. */
export function damageTo({ home, host }: Context, installed: Installed): Damage[] {
  return readRecord(home, installed).files.flatMap((file) => {
    const problem = differenceFrom(file, join(home.root, locationOf(installed, file.path)), host.platform);
    return problem ? [{ name: installed.name, path: file.path, problem }] : [];
  });
}

/** Reads no file, so it is quick on a large prefix. */
export function missingFiles({ home }: Context, installed: Installed): string[] {
  const paths = readRecord(home, installed).files.map(({ path }) => path);
  // `existsSync` is the quicker, and `inspect` also sees a link that leads nowhere.
  const isThere = (file: string): boolean => existsSync(file) || inspect(file) !== undefined;
  return paths.filter((path) => !isThere(`${home.root}/${locationOf(installed, path)}`));
}

/** The files in the prefix that nobody owns. */
export function untrackedFiles(context: Context, ownership: Ownership, folder = ""): string[] {
  const entries =
    unlessMissing(() => readdirSync(join(context.home.prefix, folder), { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    const path = joinPaths(folder, entry.name);
    if (entry.isDirectory()) return untrackedFiles(context, ownership, path);
    return ownership.at(inPrefix(path)) || isProgramFile(path) ? [] : [path];
  });
}
