import type { Context } from "../context/context.js";
import { fileStamp } from "../system/derived-file.js";
import { rewriteTextFile } from "../system/rewrite-file.js";
import { type Lock, lockFileOf } from "./lockfile/lockfile.js";
import { lockText, readLock } from "./lockfile/read-write.js";
import type { Manifest } from "./manifest.js";

/** A manifest with its lock. */
export interface Declaration {
  manifest: Manifest;
  lockFile: string;
  /** `undefined` when there is none yet. */
  lock: Lock | undefined;
  /** Of the lock's file, from before it was read. */
  lockStamp?: string | undefined;
}

export async function declarationOf(context: Context, manifest: Manifest): Promise<Declaration> {
  const lockFile = lockFileOf(manifest);
  const lockStamp = fileStamp(lockFile);
  return { manifest, lockFile, lockStamp, lock: await readLock(context, lockFile) };
}

export function saveLock(declaration: Declaration, lock: Lock): Declaration {
  rewriteTextFile(declaration.lockFile, lockText(lock));
  return { ...declaration, lock, lockStamp: fileStamp(declaration.lockFile) };
}
