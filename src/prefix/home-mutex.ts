import { existsSync, mkdirSync } from "node:fs";
import type { Context } from "../context/context.js";
import { ClydeError, isReadOnly, systemCode } from "../system/error.js";
import { tryMutex } from "../system/processes/mutex.js";
import { type Database, readDatabase } from "./database.js";
import { removeAbandonedTemporaries } from "./temporaries.js";
import { recover } from "./transaction/recover.js";

const POLL_MS = 50;

/** Set for commands that run while the mutex is held, which would otherwise wait for it for ever. */
export const MUTEX_HOLDER_VARIABLE = "CLYDE_LOCKED_BY";

/** Runs `work` as the only writer of the home, after any unfinished transaction has been dealt with. */
export async function withHomeMutex<T>(context: Context, work: (locked: Context) => Promise<T>): Promise<T> {
  const release = await takeHomeMutex(context);
  try {
    return await work({ ...context, holdsMutex: true });
  } finally {
    release();
  }
}

/** Gives the function that releases it. */
export async function takeHomeMutex(context: Context): Promise<() => void> {
  if (context.holdsMutex) return () => {};
  const release = await acquire(context).catch((cause) => {
    if (!isReadOnly(cause)) throw cause;
    const hint = "make it writable, or set CLYDE_HOME to a folder that you can write to";
    throw new ClydeError("file-system", `cannot write to the home, ${context.home.root}`, { hint, cause });
  });
  try {
    recoverAndTell(context);
    return release;
  } catch (error) {
    release();
    throw error;
  }
}

/** The database, for a command that only reads. It never waits: a live writer's work is not ours to recover. */
export function readSettledDatabase(context: Context): Database {
  recoverIfAbandoned(context);
  return readDatabase(context.home);
}

export function recoverIfAbandoned(context: Context): void {
  if (context.holdsMutex || !(existsSync(context.home.work) || existsSync(context.home.mutex))) return;
  let release: (() => void) | undefined;
  try {
    const attempt = tryMutex(context.home.mutex);
    if ("holder" in attempt) return;
    release = attempt.release;
    recoverAndTell(context);
  } catch (error) {
    if (release || !(isReadOnly(error) || systemCode(error) === "ENOSPC")) throw error;
  } finally {
    release?.();
  }
}

async function acquire(context: Context): Promise<() => void> {
  mkdirSync(context.home.root, { recursive: true });
  for (let waited = false; ; waited = true) {
    context.signal?.throwIfAborted();
    const attempt = tryMutex(context.home.mutex);
    if ("release" in attempt) return attempt.release;
    if (context.host.env[MUTEX_HOLDER_VARIABLE] === String(attempt.holder)) {
      throw new ClydeError("conflict", 'a "before" hook cannot change the home that it runs for', {
        hint: 'move that command to an "after" hook',
      });
    }
    if (!waited)
      context.report({
        type: "notice",
        message: `Waiting for another clyde (process ${attempt.holder}) to finish`,
      });
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

function recoverAndTell(context: Context): void {
  const outcome = recover(context);
  if (outcome) context.report({ type: "notice", message: `An interrupted change was ${outcome}` });
  removeAbandonedTemporaries(context.home);
}
