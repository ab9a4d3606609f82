import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import type { Context } from "../context/context.js";
import { fetchAsset } from "../fetch/fetch-asset.js";
import type { Resolution } from "../package/resolution.js";
import { type StagedPackage, stagePackage } from "../prefix/stage/stage-package.js";
import type { StagingArea } from "../prefix/stage/staging-area.js";
import { type ClydeError, toClydeError } from "../system/error.js";

export interface Staged {
  staged: Map<string, StagedPackage>;
  errors: Map<string, ClydeError>;
}

/** Each package is unpacked as soon as its own asset is verified, while the others still download. */
export async function fetchAndStage(
  outer: Context,
  area: StagingArea,
  resolutions: readonly Resolution[],
  stopAtFirstError: boolean,
): Promise<Staged> {
  const stop = new AbortController();
  const forward = (): void => stop.abort();
  setMaxListeners(0, stop.signal);
  outer.signal?.throwIfAborted();
  outer.signal?.addEventListener("abort", forward);
  const context = { ...outer, signal: stop.signal };
  const downloading = pLimit(context.settings.parallel_downloads);
  const unpacking = pLimit(Math.min(availableParallelism() + 1, 4));
  const result: Staged = { staged: new Map(), errors: new Map() };
  const downloads = new Map<string, Promise<string>>();

  const fetchOnce = ({ name, version, asset }: Resolution): Promise<string> | undefined => {
    if (!asset) return undefined;
    const key = `${asset.sha256} ${asset.url}`;
    if (!downloads.has(key))
      downloads.set(
        key,
        downloading(() => fetchAsset(context, asset, `${name} ${version}`)),
      );
    return downloads.get(key);
  };
  await Promise.all(
    resolutions.map(async (resolution) => {
      try {
        const file = await fetchOnce(resolution);
        const staged = await unpacking(() => stagePackage(context, area, resolution, file));
        result.staged.set(resolution.name, staged);
        context.report({
          type: "detail",
          message: `staged ${staged.files.length} files of ${resolution.name} ${resolution.version}`,
        });
      } catch (error) {
        if (stop.signal.aborted) return;
        result.errors.set(resolution.name, toClydeError(error));
        if (stopAtFirstError) stop.abort();
      }
    }),
  );
  outer.signal?.removeEventListener("abort", forward);
  outer.signal?.throwIfAborted();
  return result;
}
