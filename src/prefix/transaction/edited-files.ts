import { accessSync, constants, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../context/context.js";
import { copyEntry, linkOrCopy } from "../../system/move-file.js";
import { differenceFrom } from "../file-state.js";
import { type Ownership, shownPath } from "../ownership.js";
import { type Journal, workFolders } from "./journal.js";

/** The history keeps displaced files only for a while, so edited ones also get a lasting copy. Gives their paths. */
export function saveEditedFiles({ home, host }: Context, ownership: Ownership, { steps }: Journal): string[] {
  const edited: string[] = [];
  for (const { location, displaces } of steps) {
    const owned = displaces ? ownership.at(location) : undefined;
    if (!owned) continue;
    const source = join(home.root, location);
    const difference = differenceFrom(owned.file, source, host.platform);
    if (difference === undefined) continue;
    // A file that cannot be read may hold an edit, and only a second name can keep it.
    const readable = isReadable(source);
    if (difference === "mode" && readable) continue;
    const copy = join(workFolders(home).saved, shownPath(location));
    mkdirSync(dirname(copy), { recursive: true });
    (readable ? copyEntry : linkOrCopy)(source, copy);
    edited.push(shownPath(location));
  }
  return edited;
}

function isReadable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
