import { recipeOf } from "../package/resolution.js";
import { ANY_VERSION } from "../package/version/requirement.js";
import type { Database, Installed, Intent } from "../prefix/database.js";
import { ClydeError } from "../system/error.js";
import { AS_DEPENDENCY, dependentsOf, isAskedFor, meets, withoutOrphans } from "./dependencies.js";
import type { Selected } from "./lockfile/select-entries.js";
import { type Plan, type Wanted, wantedFrom } from "./plan.js";

export interface SyncScope {
  /** Names the manifest in each package's intent. */
  manifest: string;
  prune: boolean;
  /** Whether another manifest that once listed a package is still there. */
  exists(manifest: string): boolean;
}

/** The prefix with what a manifest selects, and without what only that manifest wanted before. */
export function planSync(
  database: Database,
  selected: ReadonlyMap<string, Selected>,
  scope: SyncScope,
): Plan {
  const all = new Map<string, Wanted>();
  for (const installed of database.packages.values())
    all.set(installed.name, { ...installed, intent: released(installed, scope) });
  for (const [name, { resolution, entries }] of selected) {
    const installed = database.packages.get(name);
    const others = all.get(name)?.intent ?? AS_DEPENDENCY;
    const requirements = new Set(entries.map(({ requirement }) => requirement));
    if (requirements.size > 1) requirements.delete(ANY_VERSION);
    const intent =
      entries.length > 0
        ? claimed(installed, [...requirements].join(", "), resolution.version, scope)
        : others;
    const { origin, depends } = resolution;
    const stays = installed?.recipe === recipeOf(resolution);
    all.set(name, stays ? { ...installed, intent, origin, depends } : wantedFrom(resolution, intent));
  }
  const wanted = withoutOrphans(all);
  for (const name of selected.keys()) refuseClashWithOthers(wanted.get(name) as Wanted, wanted, selected);
  return { wanted, failures: [] };
}

/** The intent without this manifest's claim. */
function released({ intent }: Installed, { manifest, prune, exists }: SyncScope): Intent {
  const rest = {
    requirement: intent.requirement,
    manual: intent.manual && !prune,
    manifests: intent.manifests.filter((other) => other !== manifest && (!prune || exists(other))),
  };
  const wasPinnedDependency = !isAskedFor(intent) && !prune;
  return isAskedFor(rest) || wasPinnedDependency ? rest : AS_DEPENDENCY;
}

function claimed(
  installed: Installed | undefined,
  requirement: string,
  version: string,
  scope: SyncScope,
): Intent {
  const before = installed?.intent ?? AS_DEPENDENCY;
  // A manifest that was moved or renamed would otherwise keep the package installed for ever.
  const others = before.manifests.filter((other) => other !== scope.manifest && scope.exists(other));
  // Two manifests that agree on a version must not overwrite each other's requirement at every sync.
  const isShared =
    others.length > 0 && before.manifests.includes(scope.manifest) && installed?.version === version;
  return {
    requirement: isShared ? before.requirement : requirement,
    manual: before.manual,
    manifests: [...others, scope.manifest].sort(),
  };
}

/** What the manifest does not list keeps its say: a package that depends on this one, or the user's own requirement. */
function refuseClashWithOthers(
  { name, version, intent }: Wanted,
  wanted: ReadonlyMap<string, Wanted>,
  selected: ReadonlyMap<string, Selected>,
): void {
  const clash = (side: string, hint: string): ClydeError =>
    new ClydeError("dependency", `the lock has ${name} ${version}, and ${side}`, { hint });
  for (const dependent of dependentsOf(name, wanted)) {
    const requirement = dependent.depends[name] as string;
    if (selected.has(dependent.name) || meets(version, requirement)) continue;
    throw clash(
      `the installed ${dependent.name} needs ${requirement}`,
      `run \`clyde uninstall ${dependent.name}\`, or list ${name} in the manifest with a requirement that suits both`,
    );
  }
  if (selected.get(name)?.entries.length === 0 && !meets(version, intent.requirement)) {
    throw clash(
      `it is installed as wanted at ${intent.requirement}`,
      `run \`clyde unpin ${name}\`, or list it in the manifest`,
    );
  }
}
