import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { readDatabase } from "../../prefix/database.js";
import { announceHome, ensureHome } from "../../prefix/home/create-home.js";
import { readSettledDatabase, withHomeMutex } from "../../prefix/home/home-mutex.js";
import { ensureStore, isStoreReady } from "../../sources/store/add-store.js";
import { readState } from "../../sources/store/checkout/state.js";
import { readSignersFile } from "../../sources/store/signers.js";
import { STARTER_STORE, StarterStore } from "../../sources/store/starter-store.js";
import {
  openStore,
  readStoreList,
  requireStore,
  type StoreEntry,
  storeFolder,
  writeStoreList,
} from "../../sources/store/store-list.js";

export interface StoreDetails {
  name: string;
  kind: StoreEntry["kind"] | "built-in";
  url: string | null;
  ref: string | null;
  commit: string | null;
  /** Where its package files are. */
  path: string | null;
  /** Whether its commits must be signed. */
  signed: boolean;
  packages: number;
}

export interface AddStoreOptions {
  /** Without it, a store that is already there keeps its ref. */
  ref?: string | undefined;
  /** A file of trusted SSH keys, which are copied. */
  signers?: string | undefined;
  /** Consult it before the others. */
  first?: boolean | undefined;
}

export interface AddStoreOutcome {
  status: "added" | "changed" | "unchanged";
  store: StoreDetails;
}

/** In the order in which they are consulted. */
export async function listStores(context: Context): Promise<StoreDetails[]> {
  readSettledDatabase(context);
  const starter: StoreDetails = {
    ...{ name: STARTER_STORE, kind: "built-in", url: null, ref: null, commit: null, path: null },
    ...{ signed: false, packages: new StarterStore().names().length },
  };
  return [...(await Promise.all(readStoreList(context).map((entry) => detailsOf(context, entry)))), starter];
}

/** Adds a store, or changes the ref, keys or priority of one that has the same URL. Makes the home if need be. */
export async function addStore(
  outer: Context,
  name: string,
  url: string,
  options: AddStoreOptions = {},
): Promise<AddStoreOutcome> {
  const signers =
    options.signers === undefined ? undefined : readSignersFile(outer, options.signers, outer.host.cwd);
  // Bad input is refused before a home is made for it.
  readSettledDatabase(outer);
  isStoreReady(outer, { name, url, ref: options.ref, signers });
  return withHomeMutex(outer, async (context) => {
    const known = readStoreList(context).find((entry) => entry.name === name);
    const changed = await ensureStore(context, { name, url, ref: options.ref ?? known?.ref, signers });
    const stores = readStoreList(context);
    const entry = requireStore(stores, name);
    const promoted = options.first && stores[0] !== entry;
    if (promoted) writeStoreList(context, [entry, ...stores.filter((other) => other !== entry)]);
    if (ensureHome(context)) announceHome(context);
    const store = await detailsOf(context, entry);
    if (store.packages === 0) {
      const message = `the ${name} store has no package files; they belong in packages/NAME.yaml`;
      context.report({ type: "warning", message });
    }
    return { status: !known ? "added" : changed || promoted ? "changed" : "unchanged", store };
  });
}

export interface RemoveStoreOutcome {
  name: string;
  /** Where its files are, if they were not deleted: a folder of the user's, or a checkout with their work. */
  kept: string | null;
  /** Packages from it, which stay installed. */
  installed: string[];
}

export async function removeStore(outer: Context, name: string): Promise<RemoveStoreOutcome> {
  readSettledDatabase(outer);
  requireStore(readStoreList(outer), name);
  return withHomeMutex(outer, async (context) => {
    const stores = readStoreList(context);
    const entry = requireStore(stores, name);
    const folder = storeFolder(context, entry);
    let kept = existsSync(folder) ? folder : null;
    // Left there, even a plain folder would be taken for the main store again.
    if (kept && (entry.kind === "git" || folder === context.home.mainStore)) {
      const { removeCheckout } = await import("../../sources/store/checkout/remove.js");
      kept = await removeCheckout(context, name, folder);
    }
    const others = stores.filter((other) => other !== entry);
    writeStoreList(context, others);
    const installed = [...readDatabase(context.home).packages.values()]
      .filter(({ origin }) => origin.kind === "store" && origin.store === name)
      .map((installedPackage) => installedPackage.name);
    return { name, kept, installed };
  });
}

async function detailsOf(context: Context, entry: StoreEntry): Promise<StoreDetails> {
  const { name, kind, url, ref = null, signers = [] } = entry;
  const path = storeFolder(context, entry);
  return {
    name,
    kind,
    url,
    ref,
    commit: (kind === "git" && readState(path).commit) || null,
    path,
    signed: signers.length > 0 || Object.hasOwn(context.settings.signers, name),
    packages: (await openStore(context, entry).names()).length,
  };
}
