import { bareAsset, META_VERSION, provenanceOf } from "../package/definition/definition.js";
import { compileMappings } from "../package/mapping/mapping.js";
import { variablesFor } from "../package/mapping/variables.js";
import { type Platform, platformName } from "../package/platform/platform.js";
import type { Resolution } from "../package/resolution.js";
import type { Selection } from "../package/select-release.js";
import { compareText } from "../system/order.js";
import type { FoundPackage } from "./source.js";

/** Without a selection, the resolution of a meta package. */
export function resolutionOf(
  { definition, origin, extraFiles: readExtras }: FoundPackage,
  selection: Selection | undefined,
  platform: Platform,
): Resolution {
  const { name, depends, provides, replaces, env, postInstall, license, message } = definition;
  const { strip = 0, files = {}, extraFiles = {}, infer } = selection?.rule ?? {};
  const variables = variablesFor(name, platform, selection?.asset.url ?? "");
  // Compiled now, so that a bad mapping is reported before anything is downloaded.
  compileMappings(files, variables);
  const extraMappings = compileMappings(extraFiles, variables);
  const extraContent = (extraMappings.length > 0 && readExtras?.(extraMappings)) || [];
  const provenance = selection ? provenanceOf(definition, selection.release, selection.asset) : [];
  return {
    name,
    version: selection?.release.version ?? META_VERSION,
    platform: platformName(platform),
    origin,
    asset: selection ? bareAsset(selection.asset) : null,
    ...(provenance.length > 0 && { provenance }),
    ...(selection?.asset.signers && { signers: selection.asset.signers }),
    strip,
    files,
    ...(infer && { infer }),
    extraFiles,
    // One order, so that a store and a lock give the same recipe.
    extraContent: extraContent.sort((a, b) => compareText(a.path, b.path)),
    depends,
    ...(provides && { provides }),
    ...(env && { env }),
    ...(replaces && { replaces }),
    postInstall,
    ...(license && { license }),
    ...(message && { message }),
  };
}
