import type { Context } from "../../context/context.js";
import { PENDING_SHA256 } from "../../package/definition/pending-hash.js";
import type { Platform } from "../../package/platform/platform.js";
import { describeLocator, type PackageRequest } from "../../package/request.js";
import type { Resolution } from "../../package/resolution.js";
import { resolveAlone } from "../../resolve/resolve-request.js";
import type { Failure } from "../../system/error.js";
import { attempt } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";

export interface ResolvedRequest {
  name: string;
  version: string;
  platform: string;
  /** `null` for a meta package. */
  url: string | null;
  /** Also `null` where a forge publishes none. */
  sha256: string | null;
  strip: number;
  /** With variables unexpanded. Empty for a forge's asset, whose mapping is inferred once it is downloaded. */
  files: Record<string, string>;
}

/** What each request stands for on a platform, whatever is installed. It downloads no asset. */
export async function resolve(
  outer: Context,
  requests: readonly PackageRequest[],
  platform: Platform = outer.host.platform,
): Promise<{ resolutions: ResolvedRequest[]; failures: Failure[] }> {
  const context = { ...outer, host: { ...outer.host, platform } };
  const resolutions: ResolvedRequest[] = [];
  const failures: Failure[] = [];
  for (const request of requests) {
    await attempt(failures, describeLocator(request.locator), async () => {
      const { name, choices } = await resolveAlone(context, request, { purpose: "resolve", shallow: true });
      resolutions.push(resolvedPackageOf(choices.get(name)?.resolution as Resolution));
    });
  }
  return { resolutions, failures };
}

function resolvedPackageOf({ name, version, platform, asset, strip, files }: Resolution): ResolvedRequest {
  const sha256 = asset && asset.sha256 !== PENDING_SHA256 ? asset.sha256 : null;
  return { name, version, platform, url: asset && publicUrl(asset.url, "keep"), sha256, strip, files };
}
