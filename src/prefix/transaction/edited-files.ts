import { mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../context/context.js";
import { isDiskFull } from "../../system/files.js";
import { copyEntry, linkOrCopy } from "../../system/move-file.js";
import { hasContent, isReadable } from "../file-state.js";
import { inPrefix, type Ownership, shownPath } from "../ownership.js";
import { type Journal, workFolders } from "./journal.js";
import type { Transaction } from "./transaction.js";

/** The history keeps displaced files only for a while, so edited ones also get a lasting copy. Gives their paths. */
export function saveEditedFiles(
  { home, host }: Context,
  ownership: Ownership,
  { steps }: Journal,
  { records }: Transaction,
): string[] {
  const arriving = new Map(
    [...records.values()].flatMap(({ files }) => files.map((file) => [inPrefix(file.path), file] as const)),
  );
  const edited: string[] = [];
  for (const { location, displaces } of steps) {
    const owned = displaces ? ownership.at(location) : undefined;
    if (!owned) continue;
    const source = join(home.root, location);
    // A tool that updated itself to the arriving release has lost nothing.
    const known = [owned.file, arriving.get(location)];
    if (known.some((file) => file && hasContent(file, source, host.platform))) continue;
    keep(source, join(workFolders(home).saved, shownPath(location)));
    edited.push(shownPath(location));
  }
  return edited;
}

/** Only a second name can keep a file that cannot be read, or that there is no room to copy. */
function keep(source: string, copy: string): void {
  mkdirSync(dirname(copy), { recursive: true });
  try {
    (isReadable(source) ? copyEntry : linkOrCopy)(source, copy);
  } catch (error) {
    if (!isDiskFull(error)) throw error;
    rmSync(copy, { force: true });
    linkOrCopy(source, copy);
  }
}
