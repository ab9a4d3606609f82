import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import { homeLayout } from "../../context/home-layout.js";
import { candidatesFrom } from "../../manifest/candidates.js";
import { pathFrom } from "../../manifest/manifest.js";
import { hasDatabase } from "../../prefix/database.js";
import { DerivedFiles, fileStamp } from "../../system/derived-file.js";
import { readTextFile } from "../../system/text-file.js";

const HOME_KEY = /\bhome["']?\s*:\s*["']?([^"'\n,}#]+)/g;

/**
 * Where the parsed manifest is kept: in the user's home, or without one in the manifest's own. That one must be
 * guessed from the text, since parsing is the cost to avoid. A wrong guess only costs time.
 */
export function manifestIndex(context: Context, file: string | undefined): DerivedFiles {
  const { home, host, derived } = context;
  if (existsSync(home.root)) return derived;
  const paths =
    file === undefined
      ? candidatesFrom(host.cwd).flatMap(({ folder, files }) =>
          Object.keys(files).map((name) => join(folder, name)),
        )
      : [resolve(host.cwd, file)];
  const root = paths.flatMap((path) => homesNamedIn(context, path))[0];
  return root === undefined ? derived : new DerivedFiles(root);
}

function homesNamedIn({ host, settings }: Context, path: string): string[] {
  try {
    const file = realpathSync.native(path);
    // Reading a pipe would leave nothing for the parser.
    if (!fileStamp(file)) return [];
    return [...readTextFile(file, settings.max_yaml_size).matchAll(HOME_KEY)]
      .map(([, value = ""]) => pathFrom({ file }, value.trim(), host.userHome))
      .filter((root) => hasDatabase(homeLayout(root)));
  } catch {
    // The manifest's reader has the right error.
    return [];
  }
}
