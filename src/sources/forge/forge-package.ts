import { mkdirSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { definitionWith } from "../../package/definition/definition.js";
import { INFERENCE_VERSION } from "../../package/infer/version.js";
import type { Origin } from "../../package/resolution.js";
import { isSameProject, isSameSource } from "../../package/resolution.js";
import { satisfies } from "../../package/version/requirement.js";
import { toClydeError } from "../../system/error.js";
import type { FoundPackage } from "../source.js";
import { describeIfPossible, hasToken } from "./client.js";
import { isExact, type LookupOptions } from "./lookup.js";
import { type ForgeProject, parseForgeProject } from "./project.js";
import { type ReleaseQuery, ReleaseSearch } from "./release-search.js";

type ForgeOrigin = Extract<Origin, { kind: "forge" }>;

/** A repository's releases as a package. They are read only as far as the requirement needs. */
export async function forgePackage(
  context: Context,
  name: string,
  origin: ForgeOrigin,
  requirement: string,
  options: LookupOptions,
): Promise<FoundPackage> {
  const project = parseForgeProject(origin.project, context.host.env);
  // Answers are kept only in a home's folder, and `download` and `run` promise that the next time works offline.
  if ((options.purpose ?? "install") === "install" && !options.dryRun)
    mkdirSync(context.home.root, { recursive: true });
  const query = queryFor(name, origin, requirement, project, options);
  const search = await searchReleases(context, query);
  const note = options.purpose === "show" ? undefined : search.noteOnFamily();
  if (note) context.report({ type: "notice", message: note });
  const repository = isWorthDescribing(context, query)
    ? await describeIfPossible(context, project)
    : undefined;
  const { family: _, ...source } = origin;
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
    releases: search.listed(),
    installs: [{ version: "0.0.0-0", rules: { "any-any": rule } }],
  });
  return {
    definition,
    origin: { ...source, ...(search.family && { family: search.family }) },
    withChecksums: async (version) =>
      options.purpose === "show" ? definition : { ...definition, releases: await search.hashed(version) },
    explainAbsence: (unmet) => search.explainAbsence(unmet),
  };
}

function queryFor(
  name: string,
  origin: ForgeOrigin,
  requirement: string,
  project: ForgeProject,
  options: LookupOptions,
): ReleaseQuery {
  const installed = options.installed?.get(name);
  const known = [options.lockedOrigins?.get(name), installed].flatMap((release) =>
    release?.origin.kind === "forge" && isSameProject(release.origin, origin.project)
      ? { ...release.origin, version: release.version }
      : [],
  );
  const [present] = known;
  return {
    ...options,
    ...{ name, requirement, project, pattern: origin.asset },
    installed: installed && isSameSource(installed.origin, origin) ? installed : undefined,
    present: present && {
      version: present.version,
      family: present.family,
      binds: present.asset === origin.asset,
    },
    knownVersions: known.map(({ version }) => version),
  };
}

/** One release is all that an exact requirement leaves, so an earlier answer that has it will do for a forge that gives none. */
async function searchReleases(context: Context, query: ReleaseQuery): Promise<ReleaseSearch> {
  try {
    return await new ReleaseSearch(context, query).run();
  } catch (error) {
    const { code, message } = toClydeError(error);
    if (code !== "network" || query.purpose === "show" || !isExact(query.requirement)) throw error;
    const offline = { ...context, settings: { ...context.settings, offline: true } };
    const earlier = await new ReleaseSearch(context, query).run(offline).catch(() => undefined);
    if (!earlier?.listed().some(({ version }) => satisfies(version, query.requirement))) throw error;
    context.report({ type: "warning", message: `${message}; using an earlier answer for ${query.name}` });
    return earlier;
  }
}

/** On GitHub, a second request for each tool would halve what can be installed without a login. A lock is the same with one. */
function isWorthDescribing(context: Context, { project, described, purpose }: ReleaseQuery): boolean {
  if (described) return true;
  if (purpose === "show") return false;
  return project.kind !== "github" || (purpose !== "lock" && hasToken(context, project));
}
