import type { Context } from "../../context/context.js";
import { isMetaPackage } from "../../package/definition/definition.js";
import { changePrefix, type Outcome } from "../../pipeline/change-prefix.js";
import { type Installed, requireInstalled } from "../../prefix/database.js";
import { hasChangedChecksum } from "../../resolve/changed-checksum.js";
import { type Demand, Draft } from "../../resolve/draft.js";
import { Catalog } from "../../sources/catalog.js";
import { UpToDate } from "../../sources/store/up-to-date.js";
import { toClydeError } from "../../system/error.js";
import { byName } from "../../system/order.js";
import { newerReleases, type Outdated } from "../inspect/outdated.js";

export interface UpgradeOptions {
  dryRun?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
}

export interface UpgradeOutcome extends Outcome {
  /** Packages with a newer release that a requirement or the cooldown keeps out. */
  heldBack: Outdated[];
}

export async function upgradePackages(
  context: Context,
  names: readonly string[],
  options: UpgradeOptions = {},
): Promise<UpgradeOutcome> {
  let newer: Outdated[] = [];
  const outcome = await changePrefix(context, { command: "upgrade", ...options }, async (database) => {
    const catalog = new Catalog(context, { installed: database.packages, dryRun: options.dryRun });
    const draft = new Draft(context, database, catalog, options);
    const demands: Demand[] = [];
    const upToDate = new UpToDate(context, catalog.stores);
    const consider = async (installed: Installed): Promise<"current" | undefined> => {
      const { name, origin, intent } = installed;
      const found = await catalog
        .findAgain(name, origin, { requirement: intent.requirement })
        .catch((error) => {
          // One withdrawn package must not fail every upgrade from then on.
          if (names.length > 0 || toClydeError(error).code !== "not-found") throw error;
          context.report({
            type: "warning",
            message: `${name} stays as it is: ${toClydeError(error).message}`,
          });
        });
      if (found?.definition.name !== name) return;
      const releases = newerReleases(context, database, installed, found.definition);
      if (releases) newer.push(releases);
      // A meta package has no releases; its `depends` is what changes.
      const mayMove =
        isMetaPackage(found.definition) || (releases !== undefined && releases.latest !== installed.version);
      if (mayMove || (origin.kind !== "file" && hasChangedChecksum(found.definition, installed)))
        demands.push({ found, intent });
      else if (!releases) return "current";
    };
    const chosen = [...new Set(names.length > 0 ? names : database.packages.keys())];
    // All at once, because a forge's package costs a request.
    await Promise.all(
      chosen.map((name) =>
        draft.attempt(name, () => {
          const installed = requireInstalled(database, name);
          return upToDate.unlessKnown(name, installed.origin, () => consider(installed));
        }),
      ),
    );
    upToDate.save();
    await draft.demand(demands.sort((a, b) => byName(a.found.definition, b.found.definition)));
    const plan = draft.toPlan();
    newer = newer.filter(
      ({ name, latest, heldBy, cooling }) =>
        cooling || (heldBy.length > 0 && plan.wanted.get(name)?.version !== latest),
    );
    return plan;
  });
  return { ...outcome, heldBack: newer.sort(byName) };
}
