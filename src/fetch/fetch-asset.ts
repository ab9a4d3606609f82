import { createHash } from "node:crypto";
import { closeSync, createReadStream, mkdirSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Context } from "../context/context.js";
import type { Asset } from "../package/definition.js";
import { ClydeError } from "../system/error.js";
import { uniqueSuffix, writeFully } from "../system/files.js";
import { addToCache, findCached } from "./cache.js";
import { get } from "./http.js";
import { npmTarballUrl } from "./npm-url.js";

/** The path of the asset in the cache, verified. `label` names it in progress events. */
export async function fetchAsset(context: Context, asset: Asset, label: string): Promise<string> {
  return findCached(context, asset.sha256) ?? (await download(context, asset.url, label, asset.sha256)).file;
}

/** Downloads into the cache what has no known hash yet, for those who record one. */
export function fetchAndHash(
  context: Context,
  url: string,
  label: string,
): Promise<{ file: string; sha256: string }> {
  return download(context, url, label);
}

async function download(
  context: Context,
  url: string,
  label: string,
  expected?: string,
): Promise<{ file: string; sha256: string }> {
  mkdirSync(context.home.cache, { recursive: true });
  const partial = join(context.home.cache, `${uniqueSuffix()}.part`);
  const descriptor = openSync(partial, "wx");
  const hash = createHash("sha256");
  let [received, succeeded] = [0, false];
  try {
    try {
      const { body, total } = await open(context, url);
      for await (const chunk of body) {
        hash.update(chunk);
        writeFully(descriptor, chunk);
        received += chunk.length;
        context.report({ type: "download-progress", label, received, total });
      }
    } finally {
      closeSync(descriptor);
    }
    const sha256 = hash.digest("hex");
    if (expected !== undefined && sha256 !== expected) {
      throw new ClydeError(
        "checksum",
        `wrong sha256 for ${url}\n  expected ${expected}\n  received ${sha256}`,
        {
          hint: "run `clyde update` and try again; if it persists, tell the package's maintainer",
        },
      );
    }
    succeeded = true;
    return { file: addToCache(context, partial, sha256), sha256 };
  } finally {
    rmSync(partial, { force: true });
    context.report({ type: "download-end", label, received, succeeded });
  }
}

async function open(
  context: Context,
  url: string,
): Promise<{ body: AsyncIterable<Buffer>; total: number | undefined }> {
  if (url.startsWith("file:")) return { body: createReadStream(fileURLToPath(url)), total: undefined };
  const response = await get(context, url.startsWith("npm:") ? npmTarballUrl(url, context.host) : url);
  if (response.statusCode === 200)
    return { body: response, total: Number(response.headers["content-length"]) || undefined };
  response.resume();
  throw new ClydeError("network", `${url} answered ${response.statusCode} ${response.statusMessage}`, {
    hint: "run `clyde update` and try again; if it persists, tell the package's maintainer",
  });
}
