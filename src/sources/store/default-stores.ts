import type { Context } from "../../context/context.js";
import type { PackageLocator } from "../../package/request.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { StarterStore } from "./starter-store.js";
import { MAIN_STORE, readStoreList } from "./store-list.js";
import type { StoreRequest } from "./store-request.js";

/** The main store first. */
export function defaultStores({ settings }: Context): StoreRequest[] {
  return Object.entries(settings.default_stores)
    .map(([name, url]) => ({ name, url }))
    .sort((a, b) => Number(b.name === MAIN_STORE) - Number(a.name === MAIN_STORE));
}

/** Whether a home with no store must get the default ones to look this up, as on a new machine. */
export function needsDefaultStores(
  context: Context,
  locator: PackageLocator,
  installed?: ReadonlyMap<string, unknown>,
  requirement: string = ANY_VERSION,
): boolean {
  if (locator.kind !== "store" || readStoreList(context).length > 0) return false;
  const { name, store } = locator;
  if (store !== undefined) return Object.hasOwn(context.settings.default_stores, store);
  return !installed?.has(name) && !new StarterStore().suffices(name, requirement);
}
