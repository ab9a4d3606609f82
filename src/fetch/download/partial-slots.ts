import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SHA256_PATTERN } from "../../package/definition/definition.js";
import { inspect, listFolder, removeTree } from "../../system/files.js";
import { isRunning, tryMutex } from "../../system/processes/mutex.js";

// An unfinished download is up to three entries in the cache folder: SLOT.part, SLOT.ranges and SLOT.lock.
// The slot is the asset's sha256. A second process takes SLOT-2, so that nobody waits or shares a file.

const SLOT_FILE = /^((?:[0-9a-f]{64}|unhashed)(?:-\d+)?)\.(?:part|ranges|lock)$/;
const TEMPORARY_FILE = /\.(\d+)-\w+\.tmp$/;
const RESUMABLE_MS = 14 * 86_400_000;

export interface Slot {
  data: string;
  ranges: string;
  /** A later run will look here. */
  resumable: boolean;
  release(): void;
}

export function takeSlot(cache: string, sha256: string | undefined): Slot {
  mkdirSync(cache, { recursive: true });
  const name = sha256 ?? "unhashed";
  for (let number = 1; ; number++) {
    const slot = trySlot(cache, number === 1 ? name : `${name}-${number}`);
    if (slot) return slot;
  }
}

export function emptySlot({ data, ranges }: Slot): void {
  removeTree(data);
  rmSync(ranges, { force: true });
}

/** Removes unfinished downloads that nobody is working on, and gives the bytes freed. */
export function removePartials(cache: string, { keepResumable = false, dryRun = false } = {}): number {
  const files = listFolder(cache);
  for (const file of files) {
    const pid = TEMPORARY_FILE.exec(file)?.[1];
    if (pid && !dryRun && !isRunning(Number(pid))) removeTree(join(cache, file));
  }
  let freed = 0;
  for (const name of new Set(files.flatMap((file) => SLOT_FILE.exec(file)?.[1] ?? []))) {
    const slot = trySlot(cache, name);
    if (!slot) continue;
    try {
      const { size = 0, mtimeMs = 0 } = inspect(slot.data) ?? {};
      const useful = slot.resumable && !files.includes(name) && Date.now() - mtimeMs < RESUMABLE_MS;
      if (useful && keepResumable) continue;
      if (!dryRun) emptySlot(slot);
      freed += size;
    } finally {
      slot.release();
    }
  }
  return freed;
}

function trySlot(cache: string, name: string): Slot | undefined {
  const base = join(cache, name);
  const attempt = tryMutex(`${base}.lock`);
  if ("holder" in attempt) return undefined;
  const resumable = SHA256_PATTERN.test(name);
  return { data: `${base}.part`, ranges: `${base}.ranges`, resumable, release: attempt.release };
}
