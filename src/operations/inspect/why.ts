import type { Context } from "../../context/context.js";
import { requireInstalled } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home-mutex.js";
import { dependentsOf, isAskedFor } from "../../resolve/dependencies.js";
import type { Wanted } from "../../resolve/plan.js";

export interface Link {
  name: string;
  version: string;
  /** What the link before it requires of it, or for the first link what the user does. */
  requirement: string;
}

/** One reason for a package: a chain to it from a package that was asked for. */
export interface Reason {
  manual: boolean;
  manifests: string[];
  chain: Link[];
}

/** The shortest chain from each package that was asked for and leads to this one. */
export function why(context: Context, name: string): Reason[] {
  const database = readSettledDatabase(context);
  const reached = new Map<Wanted, Link[]>([[requireInstalled(database, name), []]]);
  const reasons: Reason[] = [];
  // Breadth first: the loop also visits the dependents that it adds.
  for (const [{ name, version, intent }, rest] of reached) {
    const chainAt = (requirement: string): Link[] => [{ name, version, requirement }, ...rest];
    const { manual, manifests } = intent;
    if (isAskedFor(intent)) reasons.push({ manual, manifests, chain: chainAt(intent.requirement) });
    for (const dependent of dependentsOf(name, database.packages))
      if (!reached.has(dependent)) reached.set(dependent, chainAt(dependent.depends[name] as string));
  }
  return reasons;
}
