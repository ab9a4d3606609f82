import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { readState } from "./checkout/state.js";
import { defaultStores } from "./default-stores.js";
import { isKnownTrusted, requireTrusted } from "./signers.js";
import { readStoreList, type StoreEntry, saveStore, storeFolder } from "./store-list.js";
import { compare, type StoreRequest } from "./store-request.js";

export type { StoreRequest };

/** Whether `ensureStore` has nothing to do. It starts no git, writes nothing and needs no lock. */
export function isStoreReady(context: Context, request: StoreRequest): boolean {
  const { wanted, present, listed, retargeted, newCredential } = compare(context, request);
  return present !== undefined && listed && !retargeted && !newCredential && isSettled(context, wanted);
}

/** Makes the home have the store as requested, and tells whether that changed it. The caller holds the mutex. */
export async function ensureStore(context: Context, request: StoreRequest): Promise<boolean> {
  const { wanted, location, present, listed, retargeted, newCredential } = compare(context, request);
  if (!present && wanted.kind === "git") {
    if (location.local && !existsSync(location.url)) {
      throw new ClydeError("not-found", `the ${wanted.name} store, ${location.url}, does not exist`, {
        hint: "check the path, or give a whole URL such as https://HOST/PATH",
      });
    }
    const { cloneStore } = await import("./checkout/clone.js");
    await cloneStore(context, wanted, location.address);
    return true;
  }
  if (newCredential) {
    const { setOrigin } = await import("./checkout/clone.js");
    await setOrigin(context, storeFolder(context, wanted), location.address);
  }
  if (retargeted) await retarget(context, wanted);
  else await settleStore(context, wanted);
  const changed = !present || !listed || retargeted;
  if (changed) saveStore(context, wanted);
  return changed;
}

/** Adds the default stores that the home lacks, and gives them. One that fails is a warning. The caller holds the mutex. */
export async function addDefaultStores(context: Context): Promise<StoreRequest[]> {
  const added: StoreRequest[] = [];
  for (const request of defaultStores(context)) {
    const { name, url } = request;
    if (readStoreList(context).some((entry) => entry.name === name)) continue;
    try {
      await ensureStore(context, request);
      added.push({ name, url: publicUrl(url, "drop") });
    } catch (error) {
      context.signal?.throwIfAborted();
      const retry = `To try again, run \`clyde store add ${name} ${publicUrl(url, "drop")}\``;
      context.report({ type: "warning", message: `${toClydeError(error).message}\n${retry}` });
    }
  }
  return added;
}

/** Lists a store that the home lacks, for `ensureStore` or an update to clone later. The caller holds the mutex. */
export function declareStore(context: Context, request: StoreRequest): void {
  const { wanted, present, listed } = compare(context, request);
  if (!listed) saveStore(context, present ?? wanted);
}

/** Finishes a killed update, and checks the signature of what is checked out. The caller holds the mutex. */
export async function settleStore(context: Context, entry: StoreEntry): Promise<void> {
  if (isHalfUpdated(context, entry)) {
    const { Checkout } = await import("./checkout/checkout.js");
    await new Checkout(context, entry).recover();
  }
  await requireTrusted(context, entry);
}

function isSettled(context: Context, entry: StoreEntry): boolean {
  return !isHalfUpdated(context, entry) && isKnownTrusted(context, entry);
}

function isHalfUpdated(context: Context, entry: StoreEntry): boolean {
  return entry.kind === "git" && readState(storeFolder(context, entry)).moving !== undefined;
}

async function retarget(context: Context, entry: StoreEntry): Promise<void> {
  const { Checkout } = await import("./checkout/checkout.js");
  const target = entry.ref ?? "its default branch";
  context.report({ type: "notice", message: `Moving the ${entry.name} store to ${target}` });
  try {
    await (await new Checkout(context, entry).prepareMove()).apply();
  } catch (error) {
    throw toClydeError(error).within(`cannot move the ${entry.name} store to ${target}`);
  }
}
