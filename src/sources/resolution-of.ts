import type { Context } from "../context/context.js";
import { isMetaPackage, META_VERSION } from "../package/definition/definition.js";
import { compileMappings } from "../package/mapping/mapping.js";
import { variablesFor } from "../package/mapping/variables.js";
import { type Platform, platformName } from "../package/platform/platform.js";
import type { ExtraFile, Resolution } from "../package/resolution.js";
import { type Criteria, type Selection, selectRelease } from "../package/select-release.js";
import { compareText } from "../system/order.js";
import { readExtraFiles } from "./store/extra-files.js";
import type { FoundPackage } from "./store/store.js";

export function criteriaFor(
  { host, settings }: Context,
  requirements: readonly string[],
  rest: Partial<Criteria> = {},
): Criteria {
  return {
    requirements,
    platform: host.platform,
    cooldownDays: settings.cooldown_days,
    now: host.now,
    ...rest,
  };
}

/** The best release for the criteria, ready to install, with notes for the user. */
export function resolvePackage(
  found: FoundPackage,
  criteria: Criteria,
): { resolution: Resolution; notes: string[] } {
  const selection = isMetaPackage(found.definition) ? undefined : selectRelease(found.definition, criteria);
  return { resolution: resolutionOf(found, selection, criteria.platform), notes: selection?.notes ?? [] };
}

/** Without a selection, the resolution of a meta package. */
export function resolutionOf(
  { definition, origin, file }: FoundPackage,
  selection: Selection | undefined,
  platform: Platform,
): Resolution {
  const { name, depends, postInstall, license, message } = definition;
  const { strip = 0, files = {}, extraFiles = {}, infer } = selection?.rule ?? {};
  const variables = variablesFor(name, platform, selection?.asset.url ?? "");
  // Compiled now, so that a bad mapping is reported before anything is downloaded.
  compileMappings(files, variables);
  const extraMappings = compileMappings(extraFiles, variables);
  return {
    name,
    version: selection?.release.version ?? META_VERSION,
    platform: platformName(platform),
    origin,
    asset: selection?.asset ?? null,
    strip,
    files,
    ...(infer && { infer }),
    extraFiles,
    extraContent: file && extraMappings.length > 0 ? readExtraFiles(file, extraMappings).sort(byPath) : [],
    depends,
    postInstall,
    ...(license && { license }),
    ...(message && { message }),
  };
}

/** One order, so that a store and a lock give the same recipe. */
export function byPath(a: ExtraFile, b: ExtraFile): number {
  return compareText(a.path, b.path);
}
