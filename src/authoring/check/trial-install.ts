import { existsSync, mkdirSync } from "node:fs";
import type { Context } from "../../context/context.js";
import type { PackageRequest } from "../../package/request.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import { planSolution } from "../../pipeline/plan-solution.js";
import { EMPTY_DATABASE, writeDatabase } from "../../prefix/database.js";
import { demandOf, resolveRequest } from "../../resolve/resolve-request.js";
import {
  readStoreList,
  type StoreEntry,
  storeFolder,
  writeStoreList,
} from "../../sources/store/store-list.js";
import { storeFolderOf } from "../package-files.js";
import { withScratchHome } from "../scratch-home.js";

/**
 * Installs packages in a throw-away home, and works there. Names are looked up in the store that holds
 * `packageFile`, then in the user's stores.
 */
export function withTrialInstall<T>(
  outer: Context,
  packageFile: string,
  requests: readonly PackageRequest[],
  work: (context: Context, folder: string) => Promise<T>,
): Promise<T> {
  const userStores = readStoreList(outer).map((entry) => ({
    name: entry.name,
    url: storeFolder(outer, entry),
  }));
  const stores = [{ name: "_beside", url: storeFolderOf(packageFile) }, ...userStores]
    .filter(({ url }) => existsSync(url))
    .map((store): StoreEntry => ({ ...store, kind: "folder" }));
  return withScratchHome(outer, async (context, folder) => {
    // A bare home: it has no use for a copy of this program or for activation scripts.
    mkdirSync(context.home.prefix, { recursive: true });
    writeDatabase(context.home, EMPTY_DATABASE);
    writeStoreList(context, stores);
    const outcome = await changePrefix(context, { command: "install" }, async (database) => {
      const demands = await Promise.all(requests.map((request) => demandOf(context, request)));
      const move = new Set(demands.map(({ name }) => name));
      return planSolution(
        context,
        database,
        await resolveRequest(context, database, { demands, move }),
        demands,
      );
    });
    const [failure] = outcome.failures;
    if (failure) throw failure.error;
    return work(context, folder);
  });
}
