import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { systemCode } from "./error.js";
import { isInUseError, isLoadedProgram, retryWhileInUse, setAside, sweepSetAside } from "./in-use.js";
import { moveFile } from "./move-file.js";
import { IS_WINDOWS } from "./windows.js";

/** Nothing can be at a path that is too long. */
const NOT_THERE = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];

/** Runs a file operation; a path that is not there gives `undefined`. */
export function unlessMissing<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (NOT_THERE.includes(systemCode(error) ?? "")) return undefined;
    throw error;
  }
}

/** Also for a `ClydeError` that such a failure caused. */
export function isDiskFull(error: unknown): boolean {
  const cause = error instanceof Error ? error.cause : undefined;
  return ["ENOSPC", "EDQUOT"].includes(systemCode(error) ?? "") || (cause !== undefined && isDiskFull(cause));
}

/** Whether the file system takes `path`, which exists, in capitals too. */
export function ignoresCase(path: string): boolean {
  const capitals = basename(path).toUpperCase();
  return (
    inspect(join(dirname(path), capitals)) !== undefined && !listFolder(dirname(path)).includes(capitals)
  );
}

/** What is at the path itself; a link is not followed. */
export function inspect(path: string): fs.Stats | undefined {
  return unlessMissing(() => fs.lstatSync(path, { throwIfNoEntry: false }));
}

export function listFolder(path: string): string[] {
  return unlessMissing(() => fs.readdirSync(path)) ?? [];
}

/** Programs that Windows is running are left beside `path`, until a later removal there finds that they ended. */
export function removeTree(path: string): void {
  if (IS_WINDOWS) {
    sweepSetAside(dirname(path));
    removeAroundPrograms(path, dirname(path));
  } else fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

function removeAroundPrograms(path: string, asideFolder: string): void {
  const remove = (): void => fs.rmSync(path, { recursive: true, force: true });
  try {
    remove();
  } catch (error) {
    if (!isInUseError(error) && systemCode(error) !== "ENOTEMPTY") throw error;
    if (inspect(path)?.isDirectory()) {
      for (const name of listFolder(path)) removeAroundPrograms(join(path, name), asideFolder);
    } else if (isLoadedProgram(path)) setAside(path, asideFolder);
    retryWhileInUse(path, remove);
  }
}

export function removeFolderIfEmpty(path: string): void {
  try {
    fs.rmdirSync(path);
  } catch (error) {
    // Windows keeps a folder that is some process's working folder.
    if (IS_WINDOWS && systemCode(error) === "EBUSY") return;
    if (![...NOT_THERE, "ENOTEMPTY", "EEXIST"].includes(systemCode(error) ?? "")) throw error;
  }
}

/** A write may be short, as on a nearly full disk. */
export function writeFully(descriptor: number, data: Uint8Array, position?: number): void {
  for (let done = 0; done < data.length; ) {
    done += fs.writeSync(
      descriptor,
      data,
      done,
      data.length - done,
      position === undefined ? null : position + done,
    );
  }
}

export function uniqueSuffix(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
}

interface WriteOptions {
  mode?: number;
  /** Flush to the disk, for files that a power cut must not lose. */
  durable?: boolean;
}

/** Readers see the old content or the new, never a part. */
export function writeAtomically(path: string, data: string | Uint8Array, options: WriteOptions = {}): void {
  const temporary = `${path}.${uniqueSuffix()}.tmp`;
  fs.mkdirSync(dirname(path), { recursive: true });
  try {
    const descriptor = fs.openSync(temporary, "wx", options.mode ?? 0o666);
    try {
      writeFully(descriptor, typeof data === "string" ? Buffer.from(data) : data);
      if (options.durable) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    moveFile(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
  if (options.durable) flushFolder(dirname(path));
}

/** For a small generated file. Tells whether it wrote. */
export function writeIfChanged(path: string, text: string, options: WriteOptions = {}): boolean {
  const stats = inspect(path);
  const isSame =
    stats?.isFile() && stats.size === Buffer.byteLength(text) && fs.readFileSync(path, "utf8") === text;
  if (!isSame) writeAtomically(path, text, options);
  return !isSame;
}

function flushFolder(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, "r");
    fs.fsyncSync(descriptor);
  } catch {
    // Windows and some network file systems cannot flush a folder.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
