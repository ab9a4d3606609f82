import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { coolingUntil, selectAsset } from "../../package/select-release.js";
import { ANY_VERSION, satisfies } from "../../package/version/requirement.js";
import { compareVersions } from "../../package/version/version.js";
import { type Database, type Installed, installedNamed } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home-mutex.js";
import { dependentsOf } from "../../resolve/dependencies.js";
import { Catalog } from "../../sources/catalog.js";
import { toClydeError } from "../../system/error.js";

export interface Outdated {
  name: string;
  installed: string;
  requirement: string;
  /** What `upgrade` would leave installed. */
  wanted: string;
  /** The newest that can be installed today, whatever the requirements. */
  latest: string;
  /** The requirements that `latest` does not meet; `by` is absent for the user's own. */
  heldBy: { requirement: string; by?: string }[];
  /** A still newer release, in cooldown. */
  cooling?: { version: string; until: Date };
}

export async function outdated(context: Context, names: readonly string[] = []): Promise<Outdated[]> {
  const database = readSettledDatabase(context);
  const catalog = new Catalog(context, { purpose: "show", installed: database.packages });
  const check = async (installed: Installed): Promise<Outdated[]> => {
    const { name, origin, intent } = installed;
    try {
      const { definition } = await catalog.findAgain(name, origin, { requirement: intent.requirement });
      const newer = newerReleases(context, database, installed, definition);
      return newer ? [newer] : [];
    } catch (error) {
      context.signal?.throwIfAborted();
      if (names.length > 0) throw error;
      context.report({ type: "warning", message: `cannot check ${name}: ${toClydeError(error).message}` });
      return [];
    }
  };
  // All at once, because a forge's package costs a request.
  return (await Promise.all(installedNamed(database, names).map(check))).flat();
}

export function newerReleases(
  { host, settings }: Context,
  database: Database,
  installed: Installed,
  definition: PackageDefinition,
): Outdated | undefined {
  const { name, version, intent } = installed;
  const requirements: Outdated["heldBy"] = [
    { requirement: intent.requirement },
    ...dependentsOf(name, database.packages).map((dependent) => ({
      requirement: dependent.depends[name] as string,
      by: dependent.name,
    })),
  ];
  const unmetBy = (candidate: string): Outdated["heldBy"] =>
    requirements.filter(({ requirement }) => !satisfies(candidate, requirement));
  const result: Outdated = {
    name,
    installed: version,
    requirement: intent.requirement,
    wanted: version,
    latest: version,
    heldBy: [],
  };
  const firstNewer =
    definition.releases.findLastIndex((release) => compareVersions(release.version, version) <= 0) + 1;
  for (const release of definition.releases.slice(firstNewer)) {
    const heldBy = unmetBy(release.version);
    const ofInterest = heldBy.length === 0 || satisfies(release.version, ANY_VERSION);
    if (!ofInterest || typeof selectAsset(definition, release, host.platform) === "string") continue;
    const until = coolingUntil(release, settings.cooldown_days, host.now);
    if (until) result.cooling = { version: release.version, until };
    else
      Object.assign(
        result,
        { latest: release.version, heldBy, cooling: undefined },
        heldBy.length === 0 && { wanted: release.version },
      );
  }
  return result.latest !== version || result.cooling ? result : undefined;
}
