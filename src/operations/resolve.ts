import type { Context } from "../context/context.js";
import type { Platform } from "../package/platform.js";
import { describeLocator, type PackageRequest } from "../package/request.js";
import { ANY_VERSION } from "../package/requirement.js";
import type { Resolution } from "../package/resolution.js";
import type { Failure } from "../plan/plan.js";
import { criteriaFor, resolvePackage } from "../plan/resolve-package.js";
import { Catalog } from "../store/catalog.js";
import { toClydeError } from "../system/error.js";

/** What each request stands for on a platform, whatever is installed. It downloads no asset. */
export async function resolve(
  outer: Context,
  requests: readonly PackageRequest[],
  platform: Platform = outer.host.platform,
): Promise<{ resolutions: Resolution[]; failures: Failure[] }> {
  const context = { ...outer, host: { ...outer.host, platform } };
  const catalog = new Catalog(context);
  const resolutions: Resolution[] = [];
  const failures: Failure[] = [];
  for (const { locator, requirement = ANY_VERSION } of requests) {
    try {
      const { resolution, notes } = resolvePackage(
        await catalog.find(locator, { requirement }),
        criteriaFor(context, [requirement]),
      );
      for (const message of notes) context.report({ type: "notice", message });
      resolutions.push(resolution);
    } catch (error) {
      context.signal?.throwIfAborted();
      failures.push({ name: describeLocator(locator), error: toClydeError(error) });
    }
  }
  return { resolutions, failures };
}
