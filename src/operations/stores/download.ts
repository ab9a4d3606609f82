import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import { fetchAsset } from "../../fetch/fetch-asset.js";
import type { Asset } from "../../package/definition/definition.js";
import type { Platform } from "../../package/platform/platform.js";
import { describeLocator, type PackageRequest } from "../../package/request.js";
import type { Resolution } from "../../package/resolution.js";
import { EMPTY_DATABASE } from "../../prefix/database.js";
import type { Demand } from "../../resolve/question.js";
import type { Choice } from "../../resolve/resolve.js";
import { resolveAlone, resolveRequest } from "../../resolve/resolve-request.js";
import { verifyRelease } from "../../resolve/verify-release.js";
import type { Failure } from "../../system/error.js";
import { attempt, toClydeError } from "../../system/error.js";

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
  for (const platform of platforms)
    resolutions.push(
      ...(await resolveAll({ ...context, host: { ...context.host, platform } }, requests, failures)),
    );

  const limit = pLimit(context.settings.parallel_downloads);
  const paths = new Map<string, Promise<string>>();
  const fetchOnce = (asset: Asset, label: string): Promise<string> => {
    const key = `${asset.sha256} ${asset.url}`;
    const path = paths.get(key) ?? limit(() => fetchAsset(context, asset, label));
    paths.set(key, path);
    return path;
  };
  const assets = await Promise.all(
    resolutions.map(async (resolution) => {
      const { name, version, platform, asset } = resolution;
      if (!asset) return [];
      const label = platforms.length > 1 ? `${name} ${version} for ${platform}` : `${name} ${version}`;
      try {
        const path = await fetchOnce(asset, label);
        await limit(() => verifyRelease(context, resolution, { file: path }));
        return [{ name, version, platform, sha256: asset.sha256, path }];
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

/** Each request alone, since a cache can hold two versions, and then all together, which may settle on others. */
async function resolveAll(
  context: Context,
  requests: readonly PackageRequest[],
  failures: Failure[],
): Promise<Resolution[]> {
  const choices: Choice[] = [];
  const demands: Demand[] = [];
  for (const request of requests) {
    await attempt(failures, describeLocator(request.locator), async () => {
      const alone = await resolveAlone(context, request);
      choices.push(...alone.choices.values());
      demands.push(...(alone.choices.get(alone.name)?.claims ?? []));
    });
  }
  if (choices.length > demands.length) {
    const move = new Set(demands.map(({ name }) => name));
    choices.push(...(await resolveRequest(context, EMPTY_DATABASE, { demands, move })).choices.values());
  }
  return [
    ...new Map(
      choices.map(({ name, version, resolution }) => [`${name} ${version}`, resolution as Resolution]),
    ).values(),
  ];
}
