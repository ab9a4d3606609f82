import type { Context } from "../../context/context.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import type { Outcome } from "../../pipeline/outcome.js";
import { changesOf } from "../../pipeline/plan.js";
import { planSolution } from "../../pipeline/plan-solution.js";
import { requireInstalled } from "../../prefix/database.js";
import { resolveRequest } from "../../resolve/resolve-request.js";
import type { Failure } from "../../system/error.js";
import { attempt } from "../../system/error.js";
import { newerReleases, type Outdated } from "../inspect/outdated.js";

export interface UpgradeOptions {
  dryRun?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
  acceptChangedSigner?: boolean | undefined;
}

export interface UpgradeOutcome extends Outcome {
  /** Packages with a newer release that a requirement or the cooldown keeps out. */
  heldBack: Outdated[];
  /** Packages that stay because their source could not be asked, or no longer has them. */
  unchecked: string[];
}

export async function upgradePackages(
  context: Context,
  names: readonly string[],
  options: UpgradeOptions,
  /** Called under the mutex when no package has a newer release. */
  onCurrent: () => void,
): Promise<UpgradeOutcome> {
  let heldBack: Outdated[] = [];
  let unchecked: string[] = [];
  const outcome = await changePrefix(context, { command: "upgrade", ...options }, async (database) => {
    const failures: Failure[] = [];
    const move = new Set(names.length > 0 ? [] : database.packages.keys());
    for (const name of new Set(names))
      await attempt(failures, name, () => move.add(requireInstalled(database, name).name));
    const solution = await resolveRequest(context, database, { move, dryRun: options.dryRun });
    // One withdrawn package must not fail every upgrade from then on, but it fails its own.
    for (const choice of names.flatMap((name) => solution.choices.get(name) ?? [])) {
      if (choice.reason?.code !== "not-found") continue;
      failures.push({ name: choice.name, error: choice.reason });
      choice.reason = undefined;
    }
    const plan = planSolution(context, database, solution, database.claims, options);
    const newer = [...move].sort().flatMap((name) => newerReleases(context, database, solution, name) ?? []);
    heldBack = newer.filter(
      ({ wanted, latest, heldBy, cooling }) => cooling || (heldBy.length > 0 && wanted !== latest),
    );
    const isOffline = (name: string): boolean =>
      context.settings.offline && database.packages.get(name)?.origin.kind === "forge";
    unchecked = [...move].sort().filter((name) => !solution.found.has(name) || isOffline(name));
    if (newer.length + plan.failures.length + changesOf(database, plan).length === 0) onCurrent();
    return { ...plan, failures: [...failures, ...plan.failures] };
  });
  return { ...outcome, heldBack, unchecked };
}
