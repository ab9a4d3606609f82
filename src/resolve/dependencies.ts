import { META_VERSION } from "../package/definition/definition.js";
import { ANY_VERSION, satisfies } from "../package/version/requirement.js";
import type { Database, Intent } from "../prefix/database.js";
import { ClydeError } from "../system/error.js";
import type { Failure, Plan, Wanted } from "./plan.js";

export const AS_DEPENDENCY: Intent = { requirement: ANY_VERSION, manual: false, manifests: [] };

/** Whether a dependency's version will do. `*` takes a pre-release that is there already; a meta package has no version. */
export function meets(version: string, requirement: string): boolean {
  return requirement === ANY_VERSION || version === META_VERSION || satisfies(version, requirement);
}

export function isAskedFor({ manual, manifests }: Intent): boolean {
  return manual || manifests.length > 0;
}

export function dependentsOf(name: string, wanted: ReadonlyMap<string, Wanted>): Wanted[] {
  return [...wanted.values()].filter(({ depends }) => Object.hasOwn(depends, name));
}

/** Leaves out the packages that nobody asked for and nothing needs. */
export function withoutOrphans(wanted: ReadonlyMap<string, Wanted>): Map<string, Wanted> {
  const needed = new Set(
    [...wanted.values()].filter(({ intent }) => isAskedFor(intent)).map(({ name }) => name),
  );
  for (const name of needed)
    for (const dependency of Object.keys(wanted.get(name)?.depends ?? {})) needed.add(dependency);
  return new Map([...wanted].filter(([name]) => needed.has(name)));
}

/** The plan with the failed packages left as they are, along with every change that needed them. */
export function withoutFailed(database: Database, plan: Plan, failed: readonly Failure[]): Plan {
  const wanted = new Map(plan.wanted);
  const failures = [...plan.failures, ...failed];
  const revert = (name: string): void => {
    const installed = database.packages.get(name);
    if (installed) wanted.set(name, installed);
    else wanted.delete(name);
  };
  for (const { name } of failed) revert(name);
  const isChanged = (name: string): boolean => wanted.get(name) !== database.packages.get(name);
  for (let unmet = firstUnmet(wanted, isChanged); unmet; unmet = firstUnmet(wanted, isChanged)) {
    const { dependent, dependency } = unmet;
    if (isChanged(dependent.name)) {
      const message = `cannot install ${dependent.name} ${dependent.version}: it needs ${dependency}, which failed`;
      failures.push({
        name: dependent.name,
        error: new ClydeError("dependency", message, { hint: `deal with ${dependency} first` }),
      });
    }
    revert(isChanged(dependent.name) ? dependent.name : dependency);
  }
  return { ...plan, wanted: withoutOrphans(wanted), failures };
}

function firstUnmet(
  wanted: ReadonlyMap<string, Wanted>,
  isChanged: (name: string) => boolean,
): { dependent: Wanted; dependency: string } | undefined {
  for (const dependent of wanted.values()) {
    for (const [dependency, requirement] of Object.entries(dependent.depends)) {
      const version = wanted.get(dependency)?.version;
      const met = version !== undefined && meets(version, requirement);
      if (!met && (isChanged(dependent.name) || isChanged(dependency))) return { dependent, dependency };
    }
  }
  return undefined;
}
