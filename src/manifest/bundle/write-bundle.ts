import { chmodSync, copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { create } from "tar/create";
import { removeTree, uniqueSuffix, writeAtomically } from "../../system/files.js";
import { linkOrCopy, moveFile } from "../../system/move-file.js";
import { sha256OfFile } from "../../system/sha256.js";

export interface BundleContent {
  /** Name to text. */
  documents: ReadonlyMap<string, string>;
  /** sha256 to the path of a verified copy. */
  assets: ReadonlyMap<string, string>;
}

/** Keeps the assets already there, which machines with an older lock may still ask for. */
export function writeBundleFolder(folder: string, { documents, assets }: BundleContent): void {
  mkdirSync(folder, { recursive: true });
  for (const [sha256, path] of assets) {
    const target = join(folder, sha256);
    if (existsSync(target) && sha256OfFile(target) === sha256) continue;
    const temporary = `${target}.${uniqueSuffix()}.tmp`;
    try {
      copyFileSync(path, temporary);
      // A web server runs as another user.
      chmodSync(temporary, 0o644);
      moveFile(temporary, target);
    } finally {
      removeTree(temporary);
    }
  }
  // Last, so that a served lock never names an asset that has yet to arrive.
  for (const [name, text] of documents) writeAtomically(join(folder, name), text);
}

/** The same content gives the same bytes. Assets are compressed already, so gzip is only for a name that promises it. */
export async function writeBundleArchive(file: string, { documents, assets }: BundleContent): Promise<void> {
  const scratch = `${file}.${uniqueSuffix()}.tmp`;
  const archive = join(scratch, "archive");
  try {
    mkdirSync(scratch, { recursive: true });
    for (const [name, text] of documents) writeFileSync(join(scratch, name), text);
    for (const [sha256, path] of assets) linkOrCopy(path, join(scratch, sha256));
    await create(
      {
        file: archive,
        cwd: scratch,
        gzip: /\.(gz|tgz)$/.test(file),
        portable: true,
        noMtime: true,
        strict: true,
        onWriteEntry: ({ stat }) => Object.assign(stat ?? {}, { mode: 0o644, nlink: 1 }),
      },
      // The documents come first, so that a reader can stop after them.
      [...documents.keys(), ...[...assets.keys()].sort()],
    );
    moveFile(archive, file);
  } finally {
    removeTree(scratch);
  }
}
