import * as fs from "node:fs";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { systemCode } from "../error.js";
import {
  inspect,
  listFolder,
  removeFolderIfEmpty,
  removeTree,
  uniqueSuffix,
  unlessMissing,
} from "../files.js";

const HEARTBEAT_MS = 5_000;
const SILENT_AFTER_MS = 60_000;

export type MutexAttempt = { release: () => void } | { holder: number };

/**
 * The mutex is a folder with one file, named after its holder. It is taken by renaming a ready folder into
 * place. A dead holder's file is removed by its unique name, so two takers can never both win.
 */
export function tryMutex(mutex: string): MutexAttempt {
  for (let attempt = 0; ; attempt++) {
    for (const holder of listFolder(mutex)) {
      if (isAlive(holder, join(mutex, holder))) return { holder: Number.parseInt(holder, 10) };
      fs.rmSync(join(mutex, holder), { force: true });
    }
    const ready = `${mutex}.${uniqueSuffix()}.tmp`;
    const name = [uniqueSuffix(), startTimeOf(process.pid) ?? "", processSpace()].join("_");
    try {
      removeFolderIfEmpty(mutex);
      fs.mkdirSync(ready);
      fs.writeFileSync(join(ready, name), "");
      fs.renameSync(ready, mutex);
      return { release: keepAlive(mutex, join(mutex, name)) };
    } catch (error) {
      removeTree(ready);
      const lostRace = ["ENOTEMPTY", "EEXIST", "EPERM", "ENOENT"].includes(systemCode(error) ?? "");
      if (!lostRace || attempt > 50) throw error;
    }
  }
}

function keepAlive(mutex: string, file: string): () => void {
  const touch = (): void => fs.utimes(file, new Date(), new Date(), () => {});
  const heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    unlessMissing(() => fs.unlinkSync(file));
    removeFolderIfEmpty(mutex);
  };
}

function isAlive(holder: string, file: string): boolean {
  const [, startTime, space] = holder.split("_");
  if (space === undefined) return false;
  const silence = Date.now() - (inspect(file)?.mtimeMs ?? 0);
  // A process on another machine, or in another container, can be judged only by its heartbeat.
  if (space !== processSpace()) return silence < SILENT_AFTER_MS;
  const pid = Number.parseInt(holder, 10);
  if (startTime) return startTimeOf(pid) === startTime;
  return silence < uptime() * 1000 && isRunning(pid);
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

/** Tells a process from a later one with the same pid. Linux only; a zombie has none. */
function startTimeOf(pid: number): string | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? undefined : fields[19];
  } catch {
    return undefined;
  }
}

/** Names the set of processes whose pids we can see. */
function processSpace(): string {
  const namespace = fs.existsSync("/proc/self/ns/pid") ? fs.readlinkSync("/proc/self/ns/pid") : "";
  return `${hostname()}${namespace}`.replace(/[^A-Za-z0-9]/g, "");
}
