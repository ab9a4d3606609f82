import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import type { Asset } from "../../package/definition/definition.js";
import { PENDING_SHA256 } from "../../package/definition/pending-hash.js";
import { assetNameOf } from "../../package/mapping/variables.js";
import { type Platform, parsePlatform } from "../../package/platform/platform.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { PublishedChecksums } from "./checksums.js";
import type { ForgeAsset } from "./dialects/dialect.js";
import { hashOnTrust } from "./first-use.js";
import type { InstalledRelease, LookupOptions } from "./lookup.js";
import type { Offer } from "./offer.js";
import type { ForgeProject } from "./project.js";

/** Trust on first use costs a download for each platform, so a lock covers these and this machine's. */
export const COMMON_PLATFORMS: readonly Platform[] = ["x86_64", "aarch64"].flatMap((arch) =>
  ["linux", "macos", "windows"].map((os) => parsePlatform(`${arch}-${os}`)),
);

export interface Hashing extends Omit<LookupOptions, "installed"> {
  project: ForgeProject;
  /** The same project, installed with the same choice of asset. */
  installed: InstalledRelease | undefined;
}

/** The assets of a release that is only mentioned, never installed. */
export function listedAssets({ host }: Context, offer: Offer, { installed }: Hashing): Record<string, Asset> {
  const recordedKey = installed?.version === offer.version ? offer.keyFor(host.platform) : undefined;
  return Object.fromEntries(
    Object.entries(offer.picks).map(([key, { asset }]) => [
      key,
      assetOf(asset, (key === recordedKey ? installed?.sha256 : asset.sha256) ?? PENDING_SHA256),
    ]),
  );
}

/**
 * The assets of the release that was chosen, or with `only`, those under these keys of one that stands in for it.
 * Another platform's is left out when it is ambiguous or has no hash.
 */
export async function hashedAssets(
  context: Context,
  offer: Offer,
  hashing: Hashing,
  only?: ReadonlySet<string>,
): Promise<Record<string, Asset>> {
  const { platform } = context.host;
  const { project, purpose, installed, locked = [] } = hashing;
  const keys = Object.keys(offer.picks).filter((key) => only?.has(key) ?? true);
  const ownKey = keys.find((key) => key === offer.keyFor(platform));
  const recorded = installed?.version === offer.version ? installed.sha256 : null;
  const checksums = new PublishedChecksums(context, project, offer.release);
  const sharedKeys = purpose === "lock" ? COMMON_PLATFORMS.map((other) => offer.keyFor(other)) : [];

  const assetFor = async (
    key: string,
    picked: ForgeAsset,
    isAmbiguous: boolean,
  ): Promise<Asset | undefined> => {
    // An asset that was added to the release later does not displace the installed one.
    const inUse = key === ownKey ? offer.release.assets.find(({ sha256 }) => sha256 === recorded) : undefined;
    if (isAmbiguous && !inUse) throw offer.ambiguity(key);
    const asset = picked.sha256 === recorded ? picked : (inUse ?? picked);
    const published = await checksums.candidatesFor(asset);
    if (published.length === 1) return assetOf(asset, published[0] as string);
    const known = locked.find(({ url }) => url === asset.url)?.sha256 ?? (key === ownKey ? recorded : null);
    if (known) return assetOf(asset, known);
    if (key !== ownKey && !sharedKeys.includes(key)) return undefined;
    const sha256 =
      published.length > 0
        ? hashAmong(context, asset, published, hashing)
        : hashOnTrust(context, offer.title, asset, hashing);
    return assetOf(asset, await sha256);
  };

  const assets: Record<string, Asset> = {};
  const errors = new Map<string, ClydeError>();
  const settle = async (key: string): Promise<void> => {
    const pick = offer.picks[key];
    const asset = pick && (await assetFor(key, pick.asset, pick.rivals.length > 0));
    if (asset) assets[key] = asset;
  };
  if (ownKey) await settle(ownKey);
  // Only a lock has a use for the other platforms' checksum files.
  const others = keys.filter(
    (key) => key !== ownKey && (purpose === "lock" || offer.picks[key]?.asset.sha256),
  );
  await pLimit(context.settings.parallel_downloads).map(others, (key) =>
    settle(key).catch((error) => errors.set(key, toClydeError(error))),
  );
  for (const [key, error] of errors) {
    // A passing failure must not leave a lock that lacks a platform.
    if ((!only && Object.keys(assets).length === 0) || !["ambiguous", "untrusted"].includes(error.code))
      throw error;
    if (sharedKeys.includes(key))
      context.report({ type: "warning", message: `the lock leaves out ${key}: ${error.message}` });
  }
  return assets;
}

function assetOf({ name, url }: ForgeAsset, sha256: string): Asset {
  return { url, sha256, ...(assetNameOf(url) !== assetNameOf(encodeURIComponent(name)) && { name }) };
}

/** Which of the hashes that a release publishes for an asset is its sha256, as only the asset can tell. */
async function hashAmong(
  context: Context,
  { name, url }: ForgeAsset,
  published: readonly string[],
  { purpose, dryRun }: Hashing,
): Promise<string> {
  if (purpose === "resolve" || dryRun) return PENDING_SHA256;
  const { findCached } = await import("../../fetch/cache.js");
  const { fetchAndHash } = await import("../../fetch/fetch-asset.js");
  const sha256 =
    published.find((hash) => findCached(context, hash)) ?? (await fetchAndHash(context, url, name)).sha256;
  if (published.includes(sha256)) return sha256;
  throw new ClydeError("checksum", `wrong sha256 for ${name}: ${sha256} is none of its published hashes`, {
    hint: "try again; if it persists, tell the project",
  });
}
