import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import type { Asset } from "../../package/definition/definition.js";
import { PENDING_SHA256 } from "../../package/definition/pending-hash.js";
import { type Platform, parsePlatform } from "../../package/platform/platform.js";
import { type ClydeError, toClydeError } from "../../system/error.js";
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
      { url: asset.url, sha256: (key === recordedKey ? installed?.sha256 : asset.sha256) ?? PENDING_SHA256 },
    ]),
  );
}

/** The assets of the release that was chosen. Another platform's is left out when it is ambiguous or has no hash. */
export async function hashedAssets(
  context: Context,
  offer: Offer,
  hashing: Hashing,
): Promise<Record<string, Asset>> {
  const { platform } = context.host;
  const { project, purpose, installed, locked = [] } = hashing;
  const ownKey = offer.keyFor(platform);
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
    const sha256 =
      (await checksums.of(asset)) ??
      locked.find(({ url }) => url === asset.url)?.sha256 ??
      (key === ownKey ? recorded : null) ??
      (key === ownKey || sharedKeys.includes(key)
        ? await hashOnTrust(context, offer.title, asset, hashing)
        : undefined);
    return sha256 === undefined ? undefined : { url: asset.url, sha256 };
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
  const others = Object.keys(offer.picks).filter(
    (key) => key !== ownKey && (purpose === "lock" || offer.picks[key]?.asset.sha256),
  );
  await pLimit(context.settings.parallel_downloads).map(others, (key) =>
    settle(key).catch((error) => errors.set(key, toClydeError(error))),
  );
  for (const [key, error] of errors) {
    // A passing failure must not leave a lock that lacks a platform.
    if (Object.keys(assets).length === 0 || !["ambiguous", "untrusted"].includes(error.code)) throw error;
    if (sharedKeys.includes(key))
      context.report({ type: "warning", message: `the lock leaves out ${key}: ${error.message}` });
  }
  return assets;
}
