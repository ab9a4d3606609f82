import { dirname, join } from "node:path";
import { type Context, inHome } from "../../context/context.js";
import type { Manifest } from "../../manifest/manifest.js";
import { shortHash } from "../../pipeline/environments/identity.js";
import { isStoreReady } from "../../sources/store/add-store.js";
import { readStoreList } from "../../sources/store/store-list.js";
import { locateStore } from "../../sources/store/store-url.js";

/**
 * Where a project's `stores:` are kept. Unless the user has the very same, that is apart from the user's list, so that
 * a project changes no other command's answer. Projects that declare the same stores share the place.
 */
export function storesContextOf(user: Context, manifest: Manifest): Context {
  const requests = manifest.stores.map(({ name, url, ref }) => ({
    ...{ name, ref },
    url: locateStore(user, url, dirname(manifest.file)).address,
  }));
  const userHas = (request: (typeof requests)[number]): boolean => {
    try {
      return readStoreList(user).some(({ name }) => name === request.name) && isStoreReady(user, request);
    } catch {
      // The user has another store of that name.
      return false;
    }
  };
  if (requests.every(userHas)) return user;
  const own = inHome(user, join(user.home.projectStores, shortHash(requests)));
  // The user's mutex stands for this place too.
  return { ...own, home: { ...own.home, cache: user.home.cache }, holdsMutex: user.holdsMutex === true };
}
