import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Context } from "../../context/context.js";
import { NAME_PATTERN } from "../../package/definition/name.js";
import { ClydeError } from "../../system/error.js";
import { listFolder } from "../../system/files.js";
import { publicUrl } from "../../system/public-url.js";
import { didYouMean } from "../../system/suggest.js";
import { type JsonFormat, readVersioned, writeVersioned } from "../../system/versioned-json.js";
import { isRegistry } from "../aqua/recognise.js";
import { RegistryStore } from "../aqua/registry-store.js";
import { remoteOf } from "./checkout/state.js";
import { FolderStore } from "./folder-store.js";
import { STARTER_STORE, StarterStore } from "./starter-store.js";
import type { Store } from "./store.js";

export const MAIN_STORE = "main";

/** A git store is cloned into the home; a folder store is read in place, at `url`. */
export interface StoreEntry {
  name: string;
  kind: "git" | "folder";
  /** Never with a credential. Empty for a checkout that has no origin. */
  url: string;
  /** Absent for the default branch. */
  ref?: string | undefined;
  /** Trusted keys, as lines of an allowed signers file. */
  signers?: readonly string[] | undefined;
}

const STORE_LIST: JsonFormat<{ stores: StoreEntry[] }> = {
  label: "store list",
  version: 1,
  isValid: ({ stores }) => stores.every(isStoreEntry),
  remedy: "correct or delete the file, then add the stores again",
};

function isStoreEntry({ name, kind, url, ref = "", signers = [] }: StoreEntry): boolean {
  return (
    [name, url, ref].every((field) => typeof field === "string") &&
    NAME_PATTERN.test(name) &&
    (kind === "git" || (kind === "folder" && isAbsolute(url))) &&
    signers.every((line) => typeof line === "string")
  );
}

/** In order of priority, without the starter store. */
export function readStoreList(context: Context): StoreEntry[] {
  const stores = readVersioned(context.home.storeList, STORE_LIST)?.stores ?? [];
  const main = stores.some(({ name }) => name === MAIN_STORE)
    ? undefined
    : unlistedStore(context, MAIN_STORE);
  return main ? [main, ...stores] : stores;
}

/** What is in a store's place although the list does not name it, such as the Rust Clyde's checkout. */
export function unlistedStore(context: Context, name: string): StoreEntry | undefined {
  const folder = storeFolder(context, { name, kind: "git", url: "" });
  if (existsSync(join(folder, ".git")))
    return { name, kind: "git", url: publicUrl(remoteOf(folder), "drop") };
  return listFolder(folder).length > 0 ? { name, kind: "folder", url: folder } : undefined;
}

export function writeStoreList({ home }: Context, stores: StoreEntry[]): void {
  writeVersioned(home.storeList, STORE_LIST, { stores });
}

/** A known store keeps its place, and a new one goes last. */
export function saveStore(context: Context, entry: StoreEntry): void {
  const stores = readStoreList(context);
  const place = stores.findIndex(({ name }) => name === entry.name);
  writeStoreList(context, place < 0 ? [...stores, entry] : stores.with(place, entry));
}

export function requireStore(stores: readonly StoreEntry[], name: string): StoreEntry {
  const entry = stores.find((candidate) => candidate.name === name);
  if (entry) return entry;
  if (name === STARTER_STORE) {
    throw new ClydeError("store", "the starter store is built into clyde", {
      hint: "it is consulted last, and changes only with a new version of clyde",
    });
  }
  const names = stores.map((candidate) => candidate.name);
  throw new ClydeError("not-found", `there is no store named ${name}`, {
    hint: didYouMean(name, names) ?? "`clyde store list` shows the stores",
  });
}

export function storeFolder({ home }: Context, { name, kind, url }: StoreEntry): string {
  if (kind === "folder") return url;
  return name === MAIN_STORE ? home.mainStore : join(home.otherStores, name);
}

/** False for a git store whose checkout was deleted, or never arrived. */
export function isPresent(context: Context, entry: StoreEntry): boolean {
  return entry.kind === "folder" || listFolder(storeFolder(context, entry)).length > 0;
}

export function openStore(context: Context, entry: StoreEntry): Store {
  const folder = storeFolder(context, entry);
  return new (isRegistry(folder) ? RegistryStore : FolderStore)(context, entry.name, folder);
}

/** In order of priority, the starter store last. */
export function openStores(context: Context): Store[] {
  return [...readStoreList(context).map((entry) => openStore(context, entry)), new StarterStore()];
}
