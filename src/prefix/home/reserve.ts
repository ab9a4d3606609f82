import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { HomeLayout } from "../../context/home-layout.js";
import { inspect, listFolder, removeTree } from "../../system/files.js";

// Even a removal writes a journal, a history entry and a new database before it frees a byte. The reserve is
// a file that holds that much room, for `uninstall` to use on a full disk.

/** For folders, and for rounding up to blocks. */
const BASE_SIZE = 128 * 1024;

function reserveFile(home: HomeLayout): string {
  return join(dirname(home.database), "reserve");
}

export function keepReserve(home: HomeLayout): void {
  const sizeOf = (path: string): number => inspect(path)?.size ?? 0;
  // A package's record lists all that the journal of its removal will.
  const largestRecord = listFolder(home.records).reduce(
    (largest, name) => Math.max(largest, sizeOf(join(home.records, name))),
    0,
  );
  const needed = BASE_SIZE + 2 * sizeOf(home.database) + largestRecord;
  if (sizeOf(reserveFile(home)) >= needed) return;
  try {
    // Half as much again, so that few changes have to write it.
    writeFileSync(reserveFile(home), noise(Math.ceil(needed * 1.5)));
  } catch {
    // The next change tries again.
  }
}

export function spendReserve(home: HomeLayout): void {
  removeTree(reserveFile(home));
}

/** A file system that compresses would give zeros no room. */
function noise(size: number): Uint32Array {
  return new Uint32Array(Math.ceil(size / 4)).map(() => Math.random() * 2 ** 32);
}
