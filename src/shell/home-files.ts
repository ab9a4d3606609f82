import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../context/context.js";
import type { HomeLayout } from "../context/home-layout.js";
import { unlessMissing, writeAtomically, writeIfChanged } from "../system/files.js";
import { readResource } from "../system/program.js";
import { activationScripts } from "./activation.js";

/** The activation scripts, completions and man pages that the home lacks or has otherwise, by path. */
export function outdatedShellFiles(home: HomeLayout): Map<string, string> {
  const reference = JSON.parse(readResource("reference.json").toString()) as Record<string, string>;
  const wanted = activationScripts(home);
  for (const [path, content] of Object.entries(reference)) wanted.set(join(home.root, path), content);
  return new Map(
    [...wanted].filter(([path, content]) => unlessMissing(() => readFileSync(path, "utf8")) !== content),
  );
}

export function writeShellFiles(home: HomeLayout): void {
  for (const [path, content] of outdatedShellFiles(home)) {
    // Whatever the umask, zsh distrusts completions in a folder that others can write to.
    mkdirSync(dirname(path), { recursive: true, mode: 0o755 });
    writeAtomically(path, content, { mode: 0o644 });
  }
}

/** All that switching needs, also in a home that an older clyde made. The hook reads its setting from the config itself. */
export function writeHookFiles({ home, host }: Context): void {
  for (const [path, content] of activationScripts(home)) writeIfChanged(path, content, { mode: 0o644 });
  writeIfChanged(join(home.scripts, "config-path"), host.configFile);
}
