import { dirname, join, resolve } from "node:path";
import { checkAssetUrl } from "../../authoring/asset-url.js";
import { prepareSources } from "../../authoring/build/prepare-sources.js";
import { readRecipe } from "../../authoring/build/read-recipe.js";
import { runSteps } from "../../authoring/build/run-steps.js";
import { PackageEditor } from "../../authoring/edit/package-editor.js";
import type { WrittenRelease } from "../../authoring/edit/write-release.js";
import { type PackOptions, pack } from "../../authoring/pack/pack.js";
import { checkPlatformKey } from "../../authoring/platform-keys.js";
import type { Context } from "../../context/context.js";
import type { PackageRequest } from "../../package/request.js";
import { ANY_VERSION, normaliseRequirement } from "../../package/version/requirement.js";
import { withTrialInstall } from "./trial-install.js";

/** Follows a package file's build section in a temporary folder, and packs the result as a release. */
export async function build(
  outer: Context,
  path: string,
  options: PackOptions = {},
): Promise<WrittenRelease> {
  const file = resolve(outer.host.cwd, path);
  const recipe = readRecipe(PackageEditor.open(outer, file).yaml);
  // Now, and not after an hour of compiling.
  if (options.archOs) checkPlatformKey(options.archOs);
  if (options.baseUrl) checkAssetUrl(options.baseUrl);
  const tools = Object.entries(recipe.depends ?? {}).map(
    ([name, requirement]): PackageRequest => ({
      locator: { kind: "store", name },
      requirement: normaliseRequirement(requirement ?? ANY_VERSION),
    }),
  );
  return withTrialInstall(outer, file, tools, async (context, scratch) => {
    const tree = join(scratch, "source");
    await prepareSources(context, recipe, dirname(file), tree);
    const folder = await runSteps(context, recipe, tree, join(scratch, "destdir"));
    return pack(context, { folder, file, version: recipe.version }, options);
  });
}
