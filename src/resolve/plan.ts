import type { Origin, Resolution } from "../package/resolution.js";
import { compareVersions } from "../package/version/version.js";
import type { Database, Installed, Intent } from "../prefix/database.js";
import type { ChangeSummary } from "../prefix/transaction/transaction.js";
import type { ClydeError } from "../system/error.js";
import { byName } from "../system/order.js";

/** A package as it should be after the command. */
export interface Wanted {
  name: string;
  version: string;
  intent: Intent;
  origin: Origin;
  depends: Record<string, string>;
  /** Present when its files are to be installed; otherwise the installed ones stay. */
  resolution?: Resolution;
}

export interface Failure {
  name: string;
  error: ClydeError;
}

/** The whole wanted state of a prefix, and the requests that could not be met. */
export interface Plan {
  wanted: ReadonlyMap<string, Wanted>;
  failures: readonly Failure[];
  /** Restore the files as they were after this transaction, from the history. */
  rollbackTo?: number;
}

export function wantedFrom(resolution: Resolution, intent: Intent): Wanted {
  const { name, version, origin, depends } = resolution;
  return { name, version, intent, origin, depends, resolution };
}

/** How a plan differs from what is installed, by name. */
export function changesOf({ packages }: Database, { wanted }: Plan): ChangeSummary[] {
  const changes: ChangeSummary[] = [];
  for (const name of new Set([...packages.keys(), ...wanted.keys()])) {
    const [before, after] = [packages.get(name), wanted.get(name)];
    const action = actionOf(before, after);
    if (!action) continue;
    changes.push({
      action,
      name,
      from: before?.version ?? null,
      to: after?.version ?? null,
      requirement: after?.intent.requirement ?? null,
    });
  }
  return changes.sort(byName);
}

function actionOf(
  before: Installed | undefined,
  after: Wanted | undefined,
): ChangeSummary["action"] | undefined {
  if (before === after) return undefined;
  if (!before || !after) return after ? "install" : "remove";
  if (after.version !== before.version)
    return compareVersions(after.version, before.version) < 0 ? "downgrade" : "upgrade";
  if (after.resolution) return "reinstall";
  const facts = ({ intent, origin, depends }: Wanted): string =>
    JSON.stringify([
      intent.requirement,
      intent.manual,
      intent.manifests,
      Object.entries(origin).sort(),
      Object.entries(depends).sort(),
    ]);
  return facts(before) === facts(after) ? undefined : "mark";
}
