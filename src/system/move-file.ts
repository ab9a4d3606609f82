import * as fs from "node:fs";
import { dirname } from "node:path";
import { systemCode } from "./error.js";
import { isInUse, isInUseError, isLoadedProgram, retryWhileInUse, setAside } from "./in-use.js";
import { IS_WINDOWS } from "./windows.js";

/** A rename that behaves on Windows as it does elsewhere. A running program at `to` is left in `from`'s folder. */
export function moveFile(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (!isInUseError(error)) throw error;
    // An undo meets this when the old file was never replaced, and has come into use since.
    if (isSameFile(from, to)) return;
    if (isLoadedProgram(to)) setAside(to, dirname(from));
    retryWhileInUse(fs.existsSync(to) ? to : from, () => fs.renameSync(from, to));
  }
}

export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => fs.lstatSync(path, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && b !== undefined && a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;
}

/** An independent copy of a file or a symlink, with its mode. */
export function copyEntry(from: string, to: string): void {
  const stats = fs.lstatSync(from);
  if (stats.isSymbolicLink()) {
    fs.symlinkSync(fs.readlinkSync(from), to);
  } else {
    fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
    fs.utimesSync(to, stats.atime, stats.mtime);
  }
}

/** A second name for a file or a symlink; a copy where the file system has no hard links. */
export function linkOrCopy(from: string, to: string): void {
  // On macOS, link() follows a symlink. On Windows, a file in use would lock its new name too.
  if (!fs.lstatSync(from).isSymbolicLink() && !isInUse(from)) {
    try {
      fs.linkSync(from, to);
      return;
    } catch {
      // The copy reports whatever is really wrong.
    }
  }
  retryWhileInUse(from, () => copyEntry(from, `${to}.part`));
  moveFile(`${to}.part`, to);
}

/**
 * Puts `incoming` at `target` and the old file at `backup`. The target may be running. It is never missing,
 * except between two renames when it is running on Windows, and by then the backup is whole.
 */
export function replaceFile(incoming: string, target: string, backup: string): void {
  linkOrCopy(target, backup);
  try {
    moveFile(incoming, target);
  } catch (error) {
    // The old file is still in place, and an undo could no more replace it than we can.
    if (isInUse(target)) fs.rmSync(backup);
    throw error;
  }
}

/**
 * Takes `target` away and keeps it as `backup`. On Windows a file in use would stop the backup's folder
 * from being renamed, so the backup is then a copy, and the file itself goes to `scrapFolder`.
 */
export function withdrawFile(target: string, backup: string, scrapFolder: string): void {
  if (isInUse(target)) {
    linkOrCopy(target, backup);
    setAside(target, scrapFolder);
  } else moveFile(target, backup);
}

/** Whether to make symlinks in this folder. */
export function allowsSymlinks(folder: string): boolean {
  // Only some Windows accounts may make them, and a package must install alike for all.
  if (IS_WINDOWS) return false;
  const probe = `${folder}/symlink-probe`;
  try {
    fs.symlinkSync("target", probe);
    const made = fs.lstatSync(probe).isSymbolicLink();
    fs.unlinkSync(probe);
    return made;
  } catch (error) {
    if (["EPERM", "ENOTSUP", "ENOSYS", "ENOENT"].includes(systemCode(error) ?? "")) return false;
    throw error;
  }
}
