import * as fs from "node:fs";

export function moveFile(from: string, to: string): void {
  fs.renameSync(from, to);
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
  // On macOS, link() follows a symlink.
  if (!fs.lstatSync(from).isSymbolicLink()) {
    try {
      fs.linkSync(from, to);
      return;
    } catch {
      // The copy reports whatever is really wrong.
    }
  }
  copyEntry(from, `${to}.part`);
  moveFile(`${to}.part`, to);
}

/** Puts `incoming` at `target` and the old file at `backup`. The target is never missing, and may be running. */
export function replaceFile(incoming: string, target: string, backup: string): void {
  linkOrCopy(target, backup);
  moveFile(incoming, target);
}

/** Whether symlinks can be made in this folder. */
export function allowsSymlinks(folder: string): boolean {
  const probe = `${folder}/symlink-probe`;
  try {
    fs.symlinkSync("target", probe);
    const made = fs.lstatSync(probe).isSymbolicLink();
    fs.unlinkSync(probe);
    return made;
  } catch (error) {
    if (["EPERM", "ENOTSUP", "ENOSYS", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? ""))
      return false;
    throw error;
  }
}
