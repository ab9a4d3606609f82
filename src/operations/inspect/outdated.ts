import type { Context } from "../../context/context.js";
import type { Claim } from "../../package/claim.js";
import { requestedOf } from "../../package/claim.js";
import { definitionWith } from "../../package/definition/definition.js";
import { coolingUntil, selectAsset } from "../../package/select-release.js";
import { ANY_VERSION, allOf, satisfies } from "../../package/version/requirement.js";
import { compareVersions } from "../../package/version/version.js";
import { withCurrentClaims } from "../../prefix/current-claims.js";
import { type Database, installedNamed, requireInstalled } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import type { Solution } from "../../resolve/resolve.js";
import { resolveRequest } from "../../resolve/resolve-request.js";
import { Catalog } from "../../sources/catalog.js";
import type { Failure } from "../../system/error.js";

export interface Outdated {
  name: string;
  installed: string;
  requirement: string;
  /** What `upgrade` would leave installed. */
  wanted: string;
  /** The newest that can be installed today, whatever the requirements. */
  latest: string;
  /** The claims that `latest` does not meet. */
  heldBy: Claim[];
  /** A package that says that it replaces this one. */
  successor?: string | undefined;
  /** A still newer release, in cooldown. */
  cooling?: { version: string; until: Date };
}

export interface OutdatedReport {
  packages: Outdated[];
  /** Those whose source could not be asked. */
  unchecked: Failure[];
}

export async function outdated(
  outer: Context,
  names: readonly string[] = [],
  { project }: { project?: boolean | undefined } = {},
): Promise<OutdatedReport> {
  const context = project
    ? await (await import("../project/project-context.js")).projectContext(outer)
    : outer;
  const stored = readSettledDatabase(context);
  // A project is in force only while its manifest is as it was synced.
  const database = project ? stored : await withCurrentClaims(context, stored);
  const installed = installedNamed(database, names);
  const move = new Set(installed.map(({ name }) => name));
  const solution = project
    ? await (await import("../project/resolve-upgrade.js")).resolveUpgrade(outer, database, move)
    : await resolveRequest(context, database, { move, purpose: "show" });
  // A broken package file that is not installed is no concern of this command.
  const summaries = installed.length > 0 ? await new Catalog({ ...outer, report: () => {} }).summaries() : [];
  const unchecked: Failure[] = [];
  const packages = installed.flatMap(({ name }) => {
    const successor = summaries.find(({ replaces }) => replaces?.includes(name))?.name;
    const error =
      solution.failures.find((failure) => failure.name === name)?.error ?? solution.choices.get(name)?.reason;
    if (error && !solution.found.has(name) && !successor) {
      if (names.length > 0) throw error;
      context.report({ type: "warning", message: `cannot check ${name}: ${error.message}` });
      unchecked.push({ name, error });
    }
    return newerReleases(context, database, solution, name, successor) ?? [];
  });
  return { packages, unchecked };
}

export function newerReleases(
  { host, settings }: Context,
  database: Database,
  { choices, found }: Solution,
  name: string,
  successor?: string,
): Outdated | undefined {
  const { version } = requireInstalled(database, name);
  const { definition = definitionWith({ name }) } = found.get(name) ?? {};
  const { claims = [], version: wanted = version } = choices.get(name) ?? {};
  const narrow = claims.filter(({ requirement }) => requirement !== ANY_VERSION);
  const requirement = requestedOf(database.claims, name);
  const result: Outdated = {
    name,
    installed: version,
    requirement,
    wanted,
    latest: version,
    heldBy: [],
    successor,
  };
  const firstNewer =
    definition.releases.findLastIndex((release) => compareVersions(release.version, version) <= 0) + 1;
  for (const release of definition.releases.slice(firstNewer)) {
    const isOfInterest = satisfies(release.version, ANY_VERSION) || satisfies(release.version, allOf(narrow));
    if (!isOfInterest || typeof selectAsset(definition, release, host.platform) === "string") continue;
    const until = coolingUntil(release, settings.cooldown_days, host.now);
    const heldBy = narrow.filter((claim) => !satisfies(release.version, claim.requirement));
    if (until) result.cooling = { version: release.version, until };
    else Object.assign(result, { latest: release.version, heldBy, cooling: undefined });
  }
  return result.latest !== version || result.cooling || successor ? result : undefined;
}
