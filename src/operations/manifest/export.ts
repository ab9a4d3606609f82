import type { Context } from "../../context/context.js";
import type { ManifestEntry } from "../../manifest/manifest.js";
import type { ManifestData } from "../../manifest/render-manifest.js";
import { claimsOn, keepsInstalled, requestedOf } from "../../package/claim.js";
import { repositoryNameOf } from "../../package/repository-name.js";
import type { PackageLocator } from "../../package/request.js";
import { exactly } from "../../package/version/requirement.js";
import type { Installed } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { openStores, readStoreList } from "../../sources/store/store-list.js";

export interface ExportOptions {
  /** Require the installed versions, not what was asked for. */
  exact?: boolean | undefined;
}

/** A manifest of the home's stores and of what is installed. Dependencies are left to follow by themselves. */
export function exportManifest(context: Context, { exact }: ExportOptions = {}): ManifestData {
  const { packages, claims } = readSettledDatabase(context);
  const entries = [...packages.values()]
    .filter(({ name }) => exact || claimsOn(claims, name).some(keepsInstalled))
    .map(
      (installed): ManifestEntry => ({
        locator: locatorOf(context, installed),
        requirement:
          exact && installed.sha256 ? exactly(installed.version) : requestedOf(claims, installed.name),
      }),
    );
  const stores = readStoreList(context).filter(({ url }) => url !== "");
  return { stores, entries, groups: [] };
}

/** How a manifest names an installed package so that it comes from the same source. */
export function locatorOf(context: Context, { name, origin }: Installed): PackageLocator {
  if (origin.kind === "file") return origin;
  if (origin.kind === "forge") {
    const { project, asset } = origin;
    return {
      kind: "forge",
      project,
      ...(asset && { asset }),
      ...(name !== repositoryNameOf(project) && { as: name }),
    };
  }
  if (origin.package) return { kind: "store", store: origin.store, name: origin.package };
  const first = openStores(context).find((store) => store.stampOf(name))?.name ?? origin.store;
  return first === origin.store ? { kind: "store", name } : { ...origin, name };
}
