import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import type { Context } from "../../../context/context.js";
import type { Declaration } from "../../../manifest/declaration.js";
import { type Claim, keepsInstalled, keysOf, manifestOf } from "../../../package/claim.js";
import { ANY_VERSION, allOf, exactly } from "../../../package/version/requirement.js";
import type { Plan } from "../../../pipeline/plan.js";
import { planSolution } from "../../../pipeline/plan-solution.js";
import type { Database } from "../../../prefix/database.js";
import type { Present } from "../../../resolve/dependencies.js";
import { conditionsOf, type Demand, standing } from "../../../resolve/question.js";
import { type Choice, resolveClaims } from "../../../resolve/resolve.js";
import { LockfileSource } from "../../../sources/lockfile-source.js";

export interface SyncScope {
  /** Names the manifest in its claims. */
  claimant: string;
  prune?: boolean | undefined;
}

/** The database without the claims that this sync replaces or prunes. */
export function othersIn(
  database: Database,
  { manifest, lock }: Declaration,
  { claimant, prune }: SyncScope,
): Database {
  const isOurs = (name: string): boolean =>
    lock?.has(name) ||
    manifest.entries.some(({ locator }) => locator.kind === "store" && locator.name === name);
  const claims = database.claims.flatMap((claim): Claim[] => {
    const file = manifestOf(claim);
    // A manifest that was moved or renamed would otherwise keep its packages installed for ever.
    const isGone =
      file !== undefined && isAbsolute(file) && !existsSync(file) && (prune || isOurs(claim.name));
    if (file !== undefined) return file === claimant || isGone ? [] : [claim];
    if (!prune || !keepsInstalled(claim)) return [claim];
    const isPin = claim.requirement !== ANY_VERSION && isOurs(claim.name);
    return isPin ? [{ ...claim, claimant: { by: "user", pinOnly: true }, source: undefined }] : [];
  });
  return { ...database, claims };
}

/** The prefix with what the lock selects, as long as every other claim on it still holds. */
export async function planSync(
  context: Context,
  database: Database,
  others: Database,
  selected: ReadonlyMap<string, Choice>,
  { claimant, lockfilePath }: { claimant: string; lockfilePath: string },
): Promise<Plan> {
  const named = new Set(selected.keys());
  const locked = [...selected.values()].map(
    ({ name, version, origin }): Demand => ({
      ...{ claimant: { by: "manifest", file: lockfilePath }, place: lockfilePath },
      ...{ name, requirement: exactly(version), source: origin },
    }),
  );
  const solution = await resolveClaims({
    ...conditionsOf(context),
    claims: [
      ...standing(others.claims, database.packages, named),
      ...[...selected.values()].flatMap(listed),
      ...locked,
    ],
    keep: new Map<string, Present>([...database.packages, ...selected]),
    installed: database.packages,
    // Nothing is looked up: a sync installs what is locked, or fails.
    sources: new LockfileSource(new Map(), String, context.host.platform),
  });
  const claims = [...others.claims, ...claimsFor(selected, claimant)];
  return planSolution(context, database, solution, claims, { named, isLocked: true });
}

/** The claims to store for a manifest: one on each package that it lists. */
export function claimsFor(selected: ReadonlyMap<string, Choice>, file: string): Claim[] {
  return [...selected.values()]
    .filter((choice) => listed(choice).length > 0)
    .map((choice) => ({
      claimant: { by: "manifest", file },
      name: choice.name,
      requirement: allOf(listed(choice)),
      source: choice.origin,
      keys: keysOf(listed(choice)),
    }));
}

function listed(choice: Choice): Demand[] {
  return choice.claims.filter(manifestOf);
}
