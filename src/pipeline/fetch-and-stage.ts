import { setMaxListeners } from "node:events";
import { statSync } from "node:fs";
import pLimit from "p-limit";
import type { Context } from "../context/context.js";
import type { ClydeEvent } from "../context/events.js";
import { fetchAsset } from "../fetch/fetch-asset.js";
import type { Resolution } from "../package/resolution.js";
import type { StagedPackage } from "../prefix/stage/stage-package.js";
import type { StagingArea } from "../prefix/stage/staging-area.js";
import { verifyRelease } from "../resolve/verify-release.js";
import { type ClydeError, toClydeError } from "../system/error.js";
import { StagingThreads } from "./threads/staging-threads.js";

/** Below this, an asset unpacks in less time than a thread takes to start. */
const LARGE_ASSET_BYTES = 4 * 1024 ** 2;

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
  const stager = new Stager({ ...outer, signal: stop.signal }, area, resolutions.length === 1);
  const result: Staged = { staged: new Map(), errors: new Map() };
  await Promise.all(
    resolutions.map(async (resolution) => {
      const { name, version } = resolution;
      try {
        const staged = await stager.stage(resolution);
        result.staged.set(name, staged);
        outer.report({
          type: "detail",
          message: `staged ${staged.files.length} files of ${name} ${version}`,
        });
      } catch (error) {
        if (stop.signal.aborted) return;
        result.errors.set(name, toClydeError(error));
        if (stopAtFirstError) stop.abort();
      }
    }),
  );
  await stager.threads.close();
  outer.signal?.removeEventListener("abort", forward);
  outer.signal?.throwIfAborted();
  return result;
}

class Stager {
  readonly threads: StagingThreads;
  private readonly context: Context;
  private readonly downloading: ReturnType<typeof pLimit>;
  private readonly unpackingHere = pLimit(2);
  private readonly downloads = new Map<string, Promise<string>>();
  private readonly largeDownloads = new Set<string>();

  constructor(
    context: Context,
    private readonly area: StagingArea,
    /** A lone package has this thread to itself, and needs no other. */
    private readonly alone: boolean,
  ) {
    this.threads = new StagingThreads(context, area);
    this.downloading = pLimit(context.settings.parallel_downloads);
    const report = (event: ClydeEvent): void => {
      if (!alone && event.type === "download-progress" && (event.total ?? 0) >= LARGE_ASSET_BYTES) {
        this.threads.prepare(this.largeDownloads.add(event.label).size);
      }
      context.report(event);
    };
    this.context = { ...context, report };
  }

  async stage(unverified: Resolution): Promise<StagedPackage> {
    const file = await this.fetch(unverified);
    const resolution = await verifyRelease(this.context, unverified, { file });
    const size = file === undefined ? 0 : statSync(file).size;
    if (file !== undefined && !this.alone && (size >= LARGE_ASSET_BYTES || this.threads.started))
      return this.threads.stage(resolution, file, size);
    const { stagePackage } = await import("../prefix/stage/stage-package.js");
    return this.unpackingHere(() => stagePackage(this.context, this.area, resolution, file));
  }

  /** Packages that share an asset share its download. */
  private fetch({ name, version, asset }: Resolution): Promise<string> | undefined {
    if (!asset) return undefined;
    const key = `${asset.sha256} ${asset.url}`;
    if (!this.downloads.has(key))
      this.downloads.set(
        key,
        this.downloading(() => fetchAsset(this.context, asset, `${name} ${version}`)),
      );
    return this.downloads.get(key);
  }
}
