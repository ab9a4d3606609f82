import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { ClydeError, messageOf } from "./error.js";
import { inspect, unlessMissing, writeAtomically } from "./files.js";
import { encodingOf } from "./text-file.js";

/** Replaces a file that the user keeps. A symlink stays one; mode, encoding and line endings stay as they were. */
export function rewriteTextFile(path: string, text: string): void {
  const target = targetOf(path);
  const old = unlessMissing(() => readFileSync(target));
  const mode = old && statSync(target).mode & 0o777;
  writeAtomically(target, old ? encodedLike(old, text) : text, { mode, durable: true });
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

function encodedLike(old: Buffer, text: string): Buffer {
  const encoding = encodingOf(old);
  const oldText = new TextDecoder(encoding, { ignoreBOM: true }).decode(old);
  const ending = /\r\n|\r|\n/.exec(oldText)?.[0] ?? "\n";
  const whole = (oldText.startsWith("\ufeff") ? "\ufeff" : "") + text.replaceAll("\n", ending);
  if (encoding === "utf-8") return Buffer.from(whole);
  return encoding === "utf-16le" ? Buffer.from(whole, "utf16le") : Buffer.from(whole, "utf16le").swap16();
}
