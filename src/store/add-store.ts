import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import type { Context } from "../context/context.js";
import { removeTree } from "../system/files.js";
import { moveFile } from "../system/move-file.js";
import { runGit } from "./git.js";
import { readStoreList, type StoreEntry, storeFolder, writeStoreList } from "./store-list.js";

export interface StoreRequest {
  name: string;
  url: string;
  ref?: string | undefined;
}

/** Adds the store unless the home has it, and tells whether it did. The caller holds the home's lock. */
export async function ensureStore(context: Context, { name, url, ref }: StoreRequest): Promise<boolean> {
  const entry: StoreEntry = { name, kind: "git", url, ...(ref && { ref }) };
  const folder = storeFolder(context, entry);
  if (existsSync(folder)) return false;
  const others = readStoreList(context).filter((store) => store.name !== name);
  const clone = `${folder}.tmp`;
  removeTree(clone);
  mkdirSync(dirname(folder), { recursive: true });
  await runGit(context, context.host.cwd, [
    "clone",
    "--depth=1",
    "--no-local",
    ...(ref ? [`--branch=${ref}`] : []),
    "--",
    url,
    clone,
  ]);
  moveFile(clone, folder);
  writeStoreList(context, [...others, entry]);
  return true;
}
