import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../../context/context.js";
import { ClydeError, toClydeError } from "../../../system/error.js";
import { commitOf, runRemoteGit } from "../git/git.js";
import type { StoreEntry } from "../store-list.js";
import { checkRef } from "../store-url.js";

/** A branch or a tag may be named like this too. */
export function looksLikeCommit(ref: string | undefined): boolean {
  return /^[0-9a-f]{7,64}$/i.test(ref ?? "");
}

/** Tries without history first. A plain file server cannot leave it out. */
export async function shallowIfPossible(transfer: (depth: string[]) => Promise<void>): Promise<void> {
  try {
    await transfer(["--depth=1"]);
  } catch (error) {
    if (!/does not support shallow/.test(toClydeError(error).message)) throw error;
    await transfer([]);
  }
}

/** Fetches what the store's ref stands for now, and gives that commit. No checked-out file changes. */
export async function fetchCommit(context: Context, folder: string, entry: StoreEntry): Promise<string> {
  const ref = checkRef(entry.ref ?? "HEAD");
  const fetch = (options: string[], ...refs: string[]): Promise<void> =>
    runRemoteGit(context, folder, entry.url, ["fetch", "--no-tags", ...options, "--", "origin", ...refs]);
  const commitAtHand = async (): Promise<string | undefined> => {
    const commit = looksLikeCommit(ref)
      ? await commitOf(context, folder, ref).catch(() => undefined)
      : undefined;
    return commit?.startsWith(ref.toLowerCase()) ? commit : undefined;
  };

  const pinned = await commitAtHand();
  if (pinned) return pinned;
  try {
    await shallowIfPossible((depth) => fetch(depth, ref));
    return await commitOf(context, folder, "FETCH_HEAD");
  } catch (error) {
    if (!looksLikeCommit(ref) || !/remote ref|our ref|unadvertised/.test(toClydeError(error).message))
      throw error;
  }
  // No server looks up a shortened commit, and some not even a whole one.
  const depth = existsSync(join(folder, ".git", "shallow")) ? ["--unshallow"] : [];
  await fetch(depth, "+refs/heads/*:refs/remotes/origin/*", "+refs/tags/*:refs/tags/*");
  const found = await commitAtHand();
  if (found) return found;
  throw new ClydeError("store", `it has no branch, tag or commit ${ref}`, { hint: "check the store's ref" });
}
