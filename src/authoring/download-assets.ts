import pLimit from "p-limit";
import type { Context } from "../context/context.js";
import { fetchAndHash } from "../fetch/fetch-asset.js";
import type { Asset } from "../package/definition/definition.js";
import { ClydeError, toClydeError } from "../system/error.js";
import { sortedByKey } from "../system/order.js";
import type { AssetOffer } from "./choose-assets.js";

const AT_ONCE = 4;

export interface Download extends Asset {
  /** In the cache of the context's home. */
  file: string;
}

/** Downloads and hashes every offer, by platform key, or fails. None is still running when it returns. */
export async function downloadAssets(
  context: Context,
  offers: Readonly<Record<string, AssetOffer>>,
): Promise<Record<string, Download>> {
  const downloads: Record<string, Download> = {};
  const errors: unknown[] = [];
  await pLimit(Math.min(AT_ONCE, context.settings.parallel_downloads)).map(
    Object.entries(offers),
    async ([key, offer]) => {
      try {
        if (errors.length === 0) downloads[key] = await download(context, offer);
      } catch (error) {
        errors.push(error);
      }
    },
  );
  if (errors.length > 0) throw errors[0];
  return sortedByKey(Object.entries(downloads));
}

async function download(context: Context, { name, url, sha256: published }: AssetOffer): Promise<Download> {
  const { file, sha256 } = await fetchAndHash(context, url, name).catch((cause) => {
    const error = toClydeError(cause);
    // The usual hint sends the user to the package's maintainer, who is the one reading.
    if (!error.hint.includes("maintainer")) throw error;
    throw new ClydeError(error.code, error.message, {
      hint: "check the URL; the package file was not changed",
      cause,
    });
  });
  if (published === undefined || published === sha256) return { url, sha256, file };
  throw new ClydeError(
    "checksum",
    `wrong sha256 for ${url}\n  published ${published}\n  received  ${sha256}`,
    {
      hint: "try again; if it persists, tell the tool's authors that their asset differs from its checksum",
    },
  );
}
