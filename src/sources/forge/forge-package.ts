import { mkdirSync } from "node:fs";
import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { checkName } from "../../package/definition/name.js";
import { INFERENCE_VERSION } from "../../package/infer/version.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { describeIfPossible } from "./client.js";
import { isSameProject, type LookupOptions } from "./lookup.js";
import { parseForgeProject } from "./project.js";
import { ReleaseSearch } from "./release-search.js";

/** A repository's releases as a package: the one to install and those above it, or all that were read for "show". */
export async function forgePackage(
  context: Context,
  locator: { project: string; asset?: string },
  requirement: string | undefined,
  options: LookupOptions,
): Promise<PackageDefinition> {
  const project = parseForgeProject(locator.project, context.host.env);
  // Answers are kept only in a home's folder, and `download` and `run` promise that the next time works offline.
  if ((options.purpose ?? "install") === "install" && !options.dryRun)
    mkdirSync(context.home.root, { recursive: true });
  const present = options.installed?.get(checkName(project.name, "package"));
  const same = present && isSameProject(present.origin, locator.project) ? present : undefined;
  const search = new ReleaseSearch(
    context,
    project,
    requirement ?? ANY_VERSION,
    same?.version,
    options.locked,
  );
  await search.run(locator.asset);
  const hasSameAsset = same?.origin.kind === "forge" && same.origin.asset === locator.asset;
  const releases = await search.releases({ ...options, project, installed: hasSameAsset ? same : undefined });
  const repository = await describeIfPossible(context, project);
  const url = repository?.url ?? project.webUrl;
  const rule = { strip: 0, files: {}, extraFiles: {}, tests: [], infer: INFERENCE_VERSION };
  return {
    name: project.name,
    description: repository?.description ?? "",
    homepage: repository?.homepage || url,
    repository: url,
    ...(repository?.license && { license: repository.license }),
    depends: {},
    postInstall: [],
    releases,
    installs: [{ version: "0.0.0-0", rules: { "any-any": rule } }],
    fetcher: { kind: "Off" },
  };
}
