import { dirname, join } from "node:path";
import type { HomeLayout } from "../../context/home-layout.js";
import { listFolder, removeTree } from "../../system/files.js";
import { isRunning } from "../../system/processes/mutex.js";
import { isProgramFile, PROGRAM_FILE_FOLDERS } from "../own-files.js";

/** Removes what killed processes left of their atomic writes. In the prefix, only clyde's own files are written so. */
export function removeAbandonedTemporaries(home: HomeLayout): void {
  for (const folder of [home.root, dirname(home.database), home.scripts]) sweep(folder, () => true);
  for (const folder of PROGRAM_FILE_FOLDERS)
    sweep(join(home.prefix, folder), (name) => isProgramFile(`${folder}/${name}`));
}

function sweep(folder: string, isOurs: (finalName: string) => boolean): void {
  for (const name of listFolder(folder)) {
    const [, finalName, pid] = /^(.+)\.(\d+)-\w+\.tmp$/.exec(name) ?? [];
    if (finalName && isOurs(finalName) && !isRunning(Number(pid))) removeTree(join(folder, name));
  }
}
