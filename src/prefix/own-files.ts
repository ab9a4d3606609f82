import { baseNameOf, parentOf } from "../package/mapping/relative-path.js";

const OWN_FILES: Readonly<Record<string, RegExp>> = {
  bin: /^clyde(tools)?(\.exe|\.cmd)?$/,
  "share/man/man1": /^clyde(tools)?\.1$/,
  "share/bash-completion/completions": /^clyde(tools)?$/,
  "share/zsh-completions": /^_clyde(tools)?$/,
  "share/fish/vendor_completions.d": /^clyde(tools)?\.fish$/,
};

export const PROGRAM_FILE_FOLDERS: readonly string[] = Object.keys(OWN_FILES);

/** Whether a path in the prefix belongs to clyde itself, not to a package or the user. */
export function isProgramFile(path: string): boolean {
  return (
    path.includes("clyde") &&
    PROGRAM_FILE_FOLDERS.includes(parentOf(path)) &&
    OWN_FILES[parentOf(path)]?.test(baseNameOf(path)) === true
  );
}
