import { accessSync, chmodSync, constants, existsSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ClydeError, messageOf } from "./error.js";
import { inspect, unlessMissing, writeAtomically } from "./files.js";

/** Replaces a file that the user keeps. A symlink stays one, and the mode stays as it was. */
export function rewriteFile(path: string, content: Uint8Array): void {
  const target = targetOf(path);
  const mode = unlessMissing(() => statSync(target).mode & 0o777);
  writeAtomically(target, content, { mode, durable: true });
  // The umask has had its say on the new file.
  if (mode !== undefined) chmodSync(target, mode);
}

/** Finds a lack of permission while nothing has been changed yet. */
export function assertRewritable(path: string): void {
  const target = targetOf(path);
  let folder = dirname(target);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  try {
    for (const needed of [target, folder].filter(existsSync)) accessSync(needed, constants.W_OK);
  } catch (cause) {
    throw new ClydeError("file-system", `cannot edit ${path}: ${messageOf(cause)}`, {
      hint: "make the file and its folder writable, or edit it where it is generated",
      cause,
    });
  }
}

function targetOf(path: string): string {
  const real = unlessMissing(() => realpathSync(path));
  if (real || !inspect(path)?.isSymbolicLink()) return real ?? path;
  return targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}
