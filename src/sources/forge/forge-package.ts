import { mkdirSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { definitionWith } from "../../package/definition/definition.js";
import { INFERENCE_VERSION } from "../../package/infer/version.js";
import type { Origin } from "../../package/resolution.js";
import { isSameProject, isSameSource } from "../../package/resolution.js";
import type { FoundPackage } from "../source.js";
import { describeIfPossible } from "./client.js";
import type { LookupOptions } from "./lookup.js";
import { parseForgeProject } from "./project.js";
import { ReleaseSearch } from "./release-search.js";

/** A repository's releases as a package. They are read only as far as the requirement needs. */
export async function forgePackage(
  context: Context,
  name: string,
  origin: Extract<Origin, { kind: "forge" }>,
  requirement: string,
  options: LookupOptions,
): Promise<FoundPackage> {
  const project = parseForgeProject(origin.project, context.host.env);
  // Answers are kept only in a home's folder, and `download` and `run` promise that the next time works offline.
  if ((options.purpose ?? "install") === "install" && !options.dryRun)
    mkdirSync(context.home.root, { recursive: true });
  const present = options.installed?.get(name);
  const same = present && isSameProject(present.origin, origin.project) ? present : undefined;
  const search = new ReleaseSearch(context, project, requirement, same?.version, options.locked);
  await search.run(origin.asset);
  const hashing = {
    ...options,
    project,
    installed: same && isSameSource(same.origin, origin) ? same : undefined,
  };
  const repository = await describeIfPossible(context, project);
  const url = repository?.url ?? project.webUrl;
  const rule = { strip: 0, files: {}, extraFiles: {}, tests: [], infer: INFERENCE_VERSION };
  const definition = definitionWith({
    name,
    description: repository?.description ?? "",
    homepage: repository?.homepage || url,
    repository: url,
    ...(repository?.license && { license: repository.license }),
    ...(project.kind === "github" && {
      provenance: [{ kind: "github-attestation", repository: project.path, optional: true }],
    }),
    releases: search.listed(hashing),
    installs: [{ version: "0.0.0-0", rules: { "any-any": rule } }],
  });
  return {
    definition,
    origin,
    withChecksums: async (version) =>
      options.purpose === "show"
        ? definition
        : { ...definition, releases: await search.hashed(version, hashing) },
    explainAbsence: (unmet) => search.explainAbsence(unmet),
  };
}
