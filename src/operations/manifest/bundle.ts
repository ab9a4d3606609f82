import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import { fetchAsset } from "../../fetch/fetch-asset.js";
import { BUNDLE_FORMAT, BUNDLE_INFO, BUNDLE_MANIFEST } from "../../manifest/bundle/bundle-format.js";
import { writeBundleArchive, writeBundleFolder } from "../../manifest/bundle/write-bundle.js";
import { MANIFEST_NAMES } from "../../manifest/candidates.js";
import { LOCKFILE_NAME } from "../../manifest/lockfile/lockfile.js";
import { lockfileText } from "../../manifest/lockfile/read-write.js";
import type { Manifest } from "../../manifest/manifest.js";
import { renderManifest } from "../../manifest/render-manifest.js";
import type { Asset } from "../../package/definition/definition.js";
import { type Platform, platformName } from "../../package/platform/platform.js";
import type { Resolution } from "../../package/resolution.js";
import { selectFromLock } from "../../resolve/manifest-claims.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { type LockOptions, lockManifest } from "./lock.js";
import type { LockReport, UpdatedLock } from "./steps/update-lock.js";

export interface BundleOptions
  extends Pick<LockOptions, "file" | "locked" | "acceptChangedChecksum" | "acceptChangedSigner"> {
  /** An archive, or a folder if it is one or ends in a slash. */
  output: string;
  /** By default this machine's. */
  platforms?: readonly Platform[] | undefined;
}

export interface BundleOutcome {
  output: string;
  platforms: string[];
  assets: { name: string; version: string; sha256: string; size: number }[];
  lock: LockReport;
}

/** Writes the manifest, its lock and the assets of every group, for machines with no network or for a cache server. */
export async function bundle(outer: Context, options: BundleOptions): Promise<BundleOutcome> {
  const output = resolve(outer.host.cwd, options.output);
  const asFolder =
    /[/\\]$/.test(options.output) || statSync(output, { throwIfNoEntry: false })?.isDirectory();
  if (asFolder) refuseProjectFolder(output);
  const { context, declaration, resolved } = await lockManifest(outer, options);
  const { manifest } = declaration;
  const targets = options.platforms?.length ? options.platforms : [context.host.platform];
  const platforms = [...new Set(targets.map(platformName))].sort();

  const fetched = await pLimit(context.settings.parallel_downloads).map(
    await neededAssets(context, manifest, resolved, targets),
    async ({ name, version, asset, label }) => {
      const path = await fetchAsset(context, asset, label).catch((error) => {
        throw toClydeError(error).within(`cannot bundle ${label}`);
      });
      return { name, version, sha256: asset.sha256, size: statSync(path).size, path };
    },
  );
  // Written afresh: the file itself may be a package.json, or a user's config full of private settings.
  const stores = manifest.stores.map((store) => ({ ...store, url: publicUrl(store.url, "drop") }));
  const documents = new Map([
    [BUNDLE_INFO, `${JSON.stringify({ format: BUNDLE_FORMAT, platforms })}\n`],
    [
      BUNDLE_MANIFEST,
      `${manifest.project ? "project: true\n" : ""}${renderManifest({ ...manifest, stores })}`,
    ],
    [LOCKFILE_NAME, lockfileText(resolved.lock)],
  ]);
  const assets = new Map(fetched.map(({ sha256, path }) => [sha256, path]));
  await (asFolder ? writeBundleFolder : writeBundleArchive)(output, { documents, assets });
  return { output, platforms, assets: fetched.map(({ path: _, ...asset }) => asset), lock: resolved.report };
}

interface NeededAsset {
  name: string;
  version: string;
  asset: Asset;
  label: string;
}

async function neededAssets(
  context: Context,
  manifest: Manifest,
  lock: UpdatedLock,
  platforms: readonly Platform[],
): Promise<NeededAsset[]> {
  const needed = new Map<string, NeededAsset>();
  for (const target of platforms) {
    for (const { resolution } of (await selectFromLock(context, manifest, lock, target)).values()) {
      const { name, version, asset, platform } = resolution as Resolution;
      const label = `${name} ${version}${platforms.length > 1 ? ` for ${platform}` : ""}`;
      if (asset && !needed.has(asset.sha256)) needed.set(asset.sha256, { name, version, asset, label });
    }
  }
  return [...needed.values()];
}

/** The bundle's own manifest and lock would replace the user's. */
function refuseProjectFolder(folder: string): void {
  const taken = [...MANIFEST_NAMES, LOCKFILE_NAME].find((name) => existsSync(join(folder, name)));
  if (taken === undefined || existsSync(join(folder, BUNDLE_INFO))) return;
  throw new ClydeError("conflict", `${folder} is not a bundle, and already holds ${taken}`, {
    hint: "give --output a folder of its own",
  });
}
