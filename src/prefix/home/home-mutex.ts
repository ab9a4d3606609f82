import { existsSync, mkdirSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { ClydeError, isReadOnly, messageOf, toClydeError } from "../../system/error.js";
import { isDiskFull } from "../../system/files.js";
import { tryMutex } from "../../system/processes/mutex.js";
import { type Database, readDatabase } from "../database.js";
import { recover } from "../transaction/recover.js";
import { removeAbandonedTemporaries } from "./temporaries.js";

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

/**
 * For work that only deletes. It runs even where there is no room to take the mutex, which no other clyde then
 * holds, or to recover. `holdsMutex` tells it which.
 */
export async function withHomeMutexUnlessFull<T>(
  context: Context,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  const release = await takeHomeMutex(context).catch((error) => {
    if (!isDiskFull(error)) throw error;
  });
  try {
    return await work({ ...context, holdsMutex: release !== undefined });
  } finally {
    release?.();
  }
}

/** Gives the function that releases it. `settle` deals with an unfinished transaction. */
export async function takeHomeMutex(
  context: Context,
  settle: (context: Context) => void = recoverAndTell,
): Promise<() => void> {
  if (context.holdsMutex) return () => {};
  const release = await acquire(context).catch((cause) => {
    if (!isReadOnly(cause)) throw cause;
    const hint = "make it writable, or set CLYDE_HOME to a folder that you can write to";
    throw new ClydeError("file-system", `cannot write to the home, ${context.home.root}`, { hint, cause });
  });
  try {
    settle(context);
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

/** Gives what stopped the recovery, if anything did. That must not stop a command that only reads. */
export function recoverIfAbandoned(context: Context): ClydeError | undefined {
  if (context.holdsMutex || !(existsSync(context.home.work) || existsSync(context.home.mutex)))
    return undefined;
  let release: (() => void) | undefined;
  try {
    const attempt = tryMutex(context.home.mutex);
    if ("holder" in attempt) return undefined;
    release = attempt.release;
    recoverAndTell(context);
    return undefined;
  } catch (error) {
    return release || !(isReadOnly(error) || isDiskFull(error)) ? toClydeError(error) : undefined;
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
  let outcome: ReturnType<typeof recover>;
  try {
    outcome = recover(context);
  } catch (cause) {
    if (cause instanceof ClydeError) throw cause;
    const hint = isDiskFull(cause)
      ? toClydeError(cause).hint
      : "mend that and try again, or run `clyde repair` to give the change up and restore the packages";
    throw new ClydeError("file-system", `cannot settle an interrupted change: ${messageOf(cause)}`, {
      hint,
      cause,
    });
  }
  if (outcome) context.report({ type: "notice", message: `An interrupted change was ${outcome}` });
  removeAbandonedTemporaries(context.home);
}
