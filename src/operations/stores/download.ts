import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import { fetchAsset } from "../../fetch/fetch-asset.js";
import type { Asset } from "../../package/definition/definition.js";
import type { Platform } from "../../package/platform/platform.js";
import { describeLocator, type PackageRequest } from "../../package/request.js";
import type { Resolution } from "../../package/resolution.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { EMPTY_DATABASE } from "../../prefix/database.js";
import { type Demand, Draft } from "../../resolve/draft.js";
import type { Failure } from "../../resolve/plan.js";
import { Catalog } from "../../sources/catalog.js";
import { toClydeError } from "../../system/error.js";

export interface DownloadedAsset {
  name: string;
  version: string;
  platform: string;
  sha256: string;
  /** In the cache. */
  path: string;
}

/** Fills the cache with all that installing these packages in an empty home needs, on each platform. */
export async function download(
  context: Context,
  requests: readonly PackageRequest[],
  platforms: readonly Platform[] = [context.host.platform],
): Promise<{ assets: DownloadedAsset[]; failures: Failure[] }> {
  const resolutions: Resolution[] = [];
  const failures: Failure[] = [];
  for (const platform of platforms) {
    const resolved = await resolveAll({ ...context, host: { ...context.host, platform } }, requests);
    resolutions.push(...resolved.resolutions);
    failures.push(...resolved.failures);
  }

  const limit = pLimit(context.settings.parallel_downloads);
  const paths = new Map<string, Promise<string>>();
  const fetchOnce = (asset: Asset, label: string): Promise<string> => {
    const key = `${asset.sha256} ${asset.url}`;
    const path = paths.get(key) ?? limit(() => fetchAsset(context, asset, label));
    paths.set(key, path);
    return path;
  };
  const assets = await Promise.all(
    resolutions.map(async ({ name, version, platform, asset }) => {
      if (!asset) return [];
      const label = platforms.length > 1 ? `${name} ${version} for ${platform}` : `${name} ${version}`;
      try {
        return [{ name, version, platform, sha256: asset.sha256, path: await fetchOnce(asset, label) }];
      } catch (error) {
        failures.push({ name, error: toClydeError(error).within(`cannot download ${label}`) });
        return [];
      }
    }),
  );
  context.signal?.throwIfAborted();
  // A name that no store has fails alike for every platform.
  const distinct = new Map(failures.map((failure) => [failure.error.message, failure]));
  return { assets: assets.flat(), failures: [...distinct.values()] };
}

async function resolveAll(
  context: Context,
  requests: readonly PackageRequest[],
): Promise<{ resolutions: Resolution[]; failures: readonly Failure[] }> {
  const catalog = new Catalog(context);
  // A draft holds one version of each package, so a package that is named again goes into a further one.
  const rounds: Map<string, Demand>[] = [];
  const failures: Failure[] = [];
  for (const { locator, requirement = ANY_VERSION } of requests) {
    try {
      const found = await catalog.find(locator, { requirement });
      const { name } = found.definition;
      if (rounds.every((round) => round.has(name))) rounds.push(new Map());
      const intent = { requirement, manual: true, manifests: [] };
      rounds.find((round) => !round.has(name))?.set(name, { found, intent });
    } catch (error) {
      context.signal?.throwIfAborted();
      failures.push({ name: describeLocator(locator), error: toClydeError(error) });
    }
  }
  const resolutions = new Map<string, Resolution>();
  for (const round of rounds) {
    const draft = new Draft(context, EMPTY_DATABASE, catalog);
    await draft.demand([...round.values()]);
    const plan = draft.toPlan();
    failures.push(...plan.failures);
    for (const { name, version, resolution } of plan.wanted.values())
      if (resolution) resolutions.set(`${name} ${version}`, resolution);
  }
  return { resolutions: [...resolutions.values()], failures };
}
