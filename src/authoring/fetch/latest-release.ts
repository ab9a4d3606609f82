import type { AssetPick } from "../../package/platform/pick-assets.js";
import type { AssetOffer } from "../choose-assets.js";
import type { Publication } from "../signatures/publication.js";

/** What a fetcher found. Nothing of it is downloaded yet. */
export interface LatestRelease {
  version: string;
  /** ISO 8601, where a forge tells. */
  publishedAt?: string | null;
  /** By platform key. */
  picks: Record<string, AssetPick<AssetOffer>>;
  publication?: Publication;
  /** The sha256 that the publisher gives, if any. */
  checksumOf?(asset: AssetOffer): Promise<string | undefined>;
}

export async function withChecksums(
  release: LatestRelease,
  offers: Readonly<Record<string, AssetOffer>>,
): Promise<Record<string, AssetOffer>> {
  const checked: Record<string, AssetOffer> = {};
  for (const [key, offer] of Object.entries(offers))
    checked[key] = { ...offer, sha256: await release.checksumOf?.(offer) };
  return checked;
}
