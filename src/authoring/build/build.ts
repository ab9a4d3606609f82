import { dirname, join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import type { PackageRequest } from "../../package/request.js";
import { ANY_VERSION, normaliseRequirement } from "../../package/version/requirement.js";
import { checkAssetUrl } from "../asset-url.js";
import { withTrialInstall } from "../check/trial-install.js";
import { PackageEditor } from "../edit/package-editor.js";
import type { WrittenRelease } from "../edit/write-release.js";
import { type PackOptions, pack } from "../pack/pack.js";
import { checkPlatformKey } from "../platform-keys.js";
import { prepareSources } from "./prepare-sources.js";
import { readRecipe } from "./read-recipe.js";
import { runSteps } from "./run-steps.js";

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
