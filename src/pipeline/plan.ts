import { type Claim, claimsOn, keepsInstalled, requestedOf, sortedClaims } from "../package/claim.js";
import type { Resolution } from "../package/resolution.js";
import { compareVersions } from "../package/version/version.js";
import type { Database } from "../prefix/database.js";
import type { ChangeSummary } from "../prefix/transaction/transaction.js";
import { claimsBy, type Present, supplierOf, withoutOrphans } from "../resolve/dependencies.js";
import { ClydeError, type Failure } from "../system/error.js";
import { compareText } from "../system/order.js";

/** A package as it should be after the command. */
export interface Wanted extends Present {
  /** Present when its files are to be installed; otherwise the installed ones stay. */
  resolution?: Resolution | undefined;
}

/** The whole wanted state of a prefix, and the requests that could not be met. */
export interface Plan {
  wanted: ReadonlyMap<string, Wanted>;
  claims: readonly Claim[];
  failures: readonly Failure[];
  /** Restore the files as they were after this transaction, from the history. */
  rollbackTo?: number;
}

export function planToKeep({ packages, claims }: Database): Plan {
  return { wanted: packages, claims, failures: [] };
}

/** How a plan differs from what is installed, by name. */
export function changesOf(database: Database, { wanted, claims }: Plan): ChangeSummary[] {
  const names = [...database.packages.values(), ...database.claims, ...wanted.values(), ...claims].map(
    ({ name }) => name,
  );
  return [...new Set(names)].sort(compareText).flatMap((name) => {
    const [before, after] = [database.packages.get(name), wanted.get(name)];
    const isMarked =
      factsOf(before, claimsOn(database.claims, name)) !== factsOf(after, claimsOn(claims, name));
    const action = actionOf(before, after) ?? (isMarked ? "mark" : undefined);
    const requirement = action === "remove" ? null : requestedOf(claims, name);
    return action
      ? { action, name, from: before?.version ?? null, to: after?.version ?? null, requirement }
      : [];
  });
}

function actionOf(
  before: Present | undefined,
  after: Wanted | undefined,
): ChangeSummary["action"] | undefined {
  if (!before || !after) return after ? "install" : before && "remove";
  if (after.version !== before.version)
    return compareVersions(after.version, before.version) < 0 ? "downgrade" : "upgrade";
  return after.resolution && "reinstall";
}

function factsOf(present: Present | undefined, claims: readonly Claim[]): string {
  const tables = [
    present?.origin,
    present?.depends,
    present?.provides,
    ...sortedClaims(claims).flatMap(({ claimant, requirement, source }) => [claimant, [requirement], source]),
  ];
  return JSON.stringify(tables.map((table) => Object.entries(table ?? {}).sort()));
}

/** The plan with the failed packages left as they are, along with every change that needed them. */
export function withoutFailed(database: Database, plan: Plan, failed: readonly Failure[]): Plan {
  const wanted = new Map(plan.wanted);
  const failures = [...plan.failures, ...failed];
  let { claims } = plan;
  const revert = (name: string): void => {
    const replaced = (wanted.get(name)?.resolution?.replaces ?? []).filter((other) => !wanted.has(other));
    for (const item of [name, ...replaced]) {
      const installed = database.packages.get(item);
      if (installed) wanted.set(item, installed);
      else wanted.delete(item);
      claims = [...claims.filter((claim) => claim.name !== item), ...claimsOn(database.claims, item)];
    }
  };
  for (const { name } of failed) revert(name);
  const isChanged = (name: string): boolean => wanted.get(name) !== database.packages.get(name);
  // The loop also visits what it adds, since one undone change can leave another's dependency unmet.
  const queue = [...wanted.keys()];
  for (const name of queue) {
    const dependent = wanted.get(name);
    const unmet = dependent && claimsBy(dependent).find((claim) => !supplierOf(claim, wanted));
    const supplier = unmet && (supplierOf(unmet, database.packages)?.name ?? unmet.name);
    if (!dependent || !supplier || !(isChanged(name) || isChanged(supplier))) continue;
    if (isChanged(name)) {
      const message = `cannot install ${name} ${dependent.version}: it needs ${supplier}, which failed`;
      failures.push({
        name,
        error: new ClydeError("dependency", message, { hint: `deal with ${supplier} first` }),
      });
    }
    revert(isChanged(name) ? name : supplier);
    queue.push(...wanted.keys());
  }
  const staying = withoutOrphans(wanted, claims);
  return {
    ...plan,
    wanted: staying,
    claims: claims.filter((claim) => staying.has(claim.name) || !keepsInstalled(claim)),
    failures,
  };
}
