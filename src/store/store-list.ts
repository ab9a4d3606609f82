import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import { NAME_PATTERN } from "../package/name.js";
import { type JsonFormat, readVersioned, writeVersioned } from "../system/versioned-json.js";
import { FolderStore } from "./folder-store.js";
import { StarterStore } from "./starter-store.js";
import type { Store } from "./store.js";

export const MAIN_STORE = "main";
export const DEFAULT_STORE_URL = "https://github.com/agateau/clyde-store";

/** A git store is cloned into the home; a folder store is read in place, at `url`. */
export interface StoreEntry {
  name: string;
  kind: "git" | "folder";
  /** Empty for a checkout that we did not make. */
  url: string;
  ref?: string;
}

const STORE_LIST: JsonFormat<{ stores: StoreEntry[] }> = {
  label: "store list",
  version: 1,
  isValid: ({ stores }) =>
    stores.every(({ name, url }) => NAME_PATTERN.test(name) && typeof url === "string"),
  remedy: "correct or delete the file, then add the stores again",
};

/** In order of priority, without the starter store. */
export function readStoreList({ home }: Context): StoreEntry[] {
  const stores = readVersioned(home.storeList, STORE_LIST)?.stores ?? [];
  const unlisted = !stores.some(({ name }) => name === MAIN_STORE) && existsSync(home.mainStore);
  return unlisted ? [{ name: MAIN_STORE, kind: "git", url: "" }, ...stores] : stores;
}

export function writeStoreList({ home }: Context, stores: StoreEntry[]): void {
  writeVersioned(home.storeList, STORE_LIST, { stores });
}

export function storeFolder({ home }: Context, { name, kind, url }: StoreEntry): string {
  if (kind === "folder") return url;
  return name === MAIN_STORE ? home.mainStore : join(home.otherStores, name);
}

/** In order of priority, the starter store last. */
export function openStores(context: Context): Store[] {
  const listed = readStoreList(context).map(
    (entry) => new FolderStore(context, entry.name, storeFolder(context, entry)),
  );
  return [...listed, new StarterStore()];
}
