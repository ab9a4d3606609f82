// Windows will not delete or overwrite a program that is running, though it will rename it. It also refuses to
// rename any file for the moment that a virus scanner or an indexer has it open. Elsewhere, none of this applies.
import * as fs from "node:fs";
import { join, normalize } from "node:path";
import { ClydeError, systemCode } from "./error.js";
import { IS_WINDOWS } from "./windows.js";

const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1000, 1000, 1500];
/** libuv's UV_FS_O_EXLOCK, which Node passes on but does not name. */
const OPEN_UNSHARED = 0x10000000;
const SET_ASIDE = /^in-use-\w+\.old$/;

export function isInUseError(error: unknown): boolean {
  return IS_WINDOWS && ["EPERM", "EACCES", "EBUSY"].includes(systemCode(error) ?? "");
}

/** Tries again for about five seconds. It blocks, because a commit is synchronous. */
export function retryWhileInUse(subject: string, operation: () => void): void {
  for (let attempt = 0; ; attempt++) {
    try {
      operation();
      return;
    } catch (error) {
      if (!isInUseError(error)) throw error;
      const pause = PAUSES_MS[attempt];
      if (pause === undefined) {
        throw new ClydeError(
          "file-system",
          `${normalize(subject)} is in use by another program, or is protected`,
          {
            hint: "close the program that has it open, or check its permissions, then try again",
            cause: error,
          },
        );
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Whether Windows has the file open for anyone, or runs it. */
export function isInUse(path: string): boolean {
  if (!IS_WINDOWS) return false;
  try {
    fs.closeSync(fs.openSync(path, fs.constants.O_RDWR | OPEN_UNSHARED));
    return false;
  } catch (error) {
    return isInUseError(error);
  }
}

export function isLoadedProgram(path: string): boolean {
  return isInUse(path) && startsLikeProgram(path);
}

function startsLikeProgram(path: string): boolean {
  const magic = Buffer.alloc(2);
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, "r");
    fs.readSync(descriptor, magic);
  } catch {
    // A loaded program can always be read.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
  return magic.toString() === "MZ";
}

/** Frees the name of a file in use. It waits in `folder` for `sweepSetAside`. */
export function setAside(path: string, folder: string): void {
  const aside = join(folder, `in-use-${Math.random().toString(36).slice(2)}.old`);
  retryWhileInUse(path, () => fs.renameSync(path, aside));
}

/** Deletes the files set aside in a folder that are no longer in use. */
export function sweepSetAside(folder: string): void {
  if (!fs.existsSync(folder)) return;
  for (const name of fs.readdirSync(folder).filter((name) => SET_ASIDE.test(name))) {
    try {
      fs.unlinkSync(join(folder, name));
    } catch {
      // It is still running.
    }
  }
}
