import type { Context } from "../context/context.js";
import { fileStamp } from "../system/derived-file.js";
import { rewriteFile } from "../system/rewrite-file.js";
import { SourceText } from "../yaml/source-text.js";
import { type Lockfile, lockfilePathOf } from "./lockfile/lockfile.js";
import { lockfileText, readLockfile } from "./lockfile/read-write.js";
import type { Manifest } from "./manifest.js";

/** A manifest with its lock. */
export interface Declaration {
  manifest: Manifest;
  lockfilePath: string;
  /** `undefined` when there is none yet. */
  lock: Lockfile | undefined;
  /** Of the lock's file, from before it was read. */
  lockStamp?: string | undefined;
}

export async function declarationOf(context: Context, manifest: Manifest): Promise<Declaration> {
  const lockfilePath = lockfilePathOf(manifest);
  const lockStamp = fileStamp(lockfilePath);
  return { manifest, lockfilePath, lockStamp, lock: await readLockfile(context, lockfilePath) };
}

export function saveLockfile(declaration: Declaration, lock: Lockfile): Declaration {
  // With the line endings that git gave it.
  const old = SourceText.read(declaration.lockfilePath, Number.POSITIVE_INFINITY);
  rewriteFile(declaration.lockfilePath, old.spliced(0, old.text.length, lockfileText(lock)).encode());
  return { ...declaration, lock, lockStamp: fileStamp(declaration.lockfilePath) };
}
