import type { Context } from "../../context/context.js";
import { assetNameOf } from "../../package/mapping/variables.js";
import type { Resolution } from "../../package/resolution.js";
import { compareText, sortedByKey } from "../../system/order.js";
import { sha256Of } from "../../system/sha256.js";

/** A true hash, unlike `recipeOf`: one project's lock must not be able to pose as another's. */
export function releaseId(resolution: Resolution): string {
  const { name, version, platform, asset, strip, infer, files, extraFiles, extraContent } = resolution;
  const recipe = [
    [name, version, platform, asset?.sha256, asset && assetNameOf(asset.url), strip, infer],
    [files, extraFiles].map((map) => sortedByKey(Object.entries(map))),
    extraContent.map(({ path, mode, base64 }) => [path, mode, base64]),
  ];
  return `${name}-${shortHash(recipe)}`;
}

export function environmentId(context: Context, resolutions: readonly Resolution[]): string {
  const parts = resolutions.map((resolution) => [releaseId(resolution), ...stepsOf(context, resolution)]);
  return shortHash(parts.map((part) => JSON.stringify(part)).sort(compareText));
}

/** The `post_install` commands that will run. */
export function stepsOf({ settings }: Context, { name, postInstall }: Resolution): string[] {
  return settings.allow_post_install.includes(name) ? postInstall : [];
}

export function shortHash(value: unknown): string {
  return sha256Of(JSON.stringify(value)).slice(0, 32);
}
