import { cpSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import type { Context } from "../../../context/context.js";
import { systemCode } from "../../../system/error.js";
import { removeTree } from "../../../system/files.js";
import { moveFile } from "../../../system/move-file.js";
import { temporaryFolder } from "./clone.js";
import { readLocalWork, savedFolder } from "./local-work.js";

/** Deletes a checkout. One that may hold the user's work is moved instead, and its new place is given. */
export async function removeCheckout(context: Context, name: string, folder: string): Promise<string | null> {
  const untouched = await readLocalWork(context, folder, ["HEAD", "--branches", "refs/stash"]).then(
    ({ files, ignored, commits }) => files.length + ignored.length + commits === 0,
    () => false,
  );
  context.signal?.throwIfAborted();
  // Moved first, so that a half-deleted checkout is never read as a store.
  const destination = untouched ? temporaryFolder(context) : savedFolder(context, name);
  mkdirSync(dirname(destination), { recursive: true });
  try {
    moveFile(folder, destination);
  } catch (error) {
    // An overlay file system, as in a container, cannot rename a folder that an earlier layer made.
    if (systemCode(error) !== "EXDEV") throw error;
    if (!untouched)
      cpSync(folder, destination, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
    removeTree(folder);
  }
  if (!untouched) return destination;
  removeTree(destination);
  return null;
}
