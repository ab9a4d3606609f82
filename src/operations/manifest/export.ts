import type { Context } from "../../context/context.js";
import type { ManifestEntry } from "../../manifest/manifest.js";
import type { ManifestData } from "../../manifest/render-manifest.js";
import type { PackageLocator } from "../../package/request.js";
import type { Installed } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home-mutex.js";
import { isAskedFor } from "../../resolve/dependencies.js";
import { openStores, readStoreList } from "../../sources/store/store-list.js";

export interface ExportOptions {
  /** Require the installed versions, not what was asked for. */
  exact?: boolean | undefined;
}

/** A manifest of the home's stores and of what is installed. Dependencies are left to follow by themselves. */
export function exportManifest(context: Context, { exact }: ExportOptions = {}): ManifestData {
  const offers = openStores(context).map((store) => ({ store: store.name, names: store.names() }));
  const locatorOf = ({ name, origin }: Installed): PackageLocator => {
    if (origin.kind !== "store") return origin;
    const first = offers.find(({ names }) => names.includes(name))?.store ?? origin.store;
    return first === origin.store ? { kind: "store", name } : { ...origin, name };
  };
  const entries = [...readSettledDatabase(context).packages.values()]
    .filter(({ intent }) => exact || isAskedFor(intent))
    .map(
      (installed): ManifestEntry => ({
        locator: locatorOf(installed),
        requirement:
          exact && installed.sha256
            ? `=${installed.version.replace(/\+.*/, "")}`
            : installed.intent.requirement,
      }),
    );
  const stores = readStoreList(context).filter(({ url }) => url !== "");
  return { stores, entries, groups: [] };
}
