import type { Context } from "../../context/context.js";
import { ANY_VERSION, satisfies } from "../../package/version/requirement.js";
import { changePrefix, type Outcome } from "../../pipeline/change-prefix.js";
import { type Installed, requireInstalled } from "../../prefix/database.js";
import { Draft } from "../../resolve/draft.js";
import { Catalog } from "../../sources/catalog.js";

interface PinOptions {
  dryRun?: boolean | undefined;
}

/** Records a requirement, by default the installed version. A package outside it moves into it. */
export function pin(
  context: Context,
  pins: readonly { name: string; requirement?: string | undefined }[],
  options: PinOptions = {},
): Promise<Outcome> {
  return changePrefix(context, { command: "pin", ...options }, async (database) => {
    const catalog = new Catalog(context, { installed: database.packages, dryRun: options.dryRun });
    const draft = new Draft(context, database, catalog);
    for (const { name, requirement: given } of pins) {
      await draft.attempt(name, async () => {
        const installed = requireInstalled(database, name);
        const requirement = given ?? `=${installed.version.replace(/\+.*/, "")}`;
        const pinned = withRequirement(installed, requirement);
        if (satisfies(installed.version, requirement)) draft.wanted.set(name, pinned);
        else
          await draft.demand([
            {
              found: await catalog.findAgain(name, installed.origin, { requirement }),
              intent: pinned.intent,
            },
          ]);
      });
    }
    return draft.toPlan();
  });
}

export function unpin(
  context: Context,
  names: readonly string[],
  options: PinOptions = {},
): Promise<Outcome> {
  return changePrefix(context, { command: "unpin", ...options }, async (database) => {
    const draft = new Draft(context, database, new Catalog(context));
    for (const name of names) {
      await draft.attempt(name, () =>
        draft.wanted.set(name, withRequirement(requireInstalled(database, name), ANY_VERSION)),
      );
    }
    return draft.toPlan();
  });
}

function withRequirement(installed: Installed, requirement: string): Installed {
  return { ...installed, intent: { ...installed.intent, requirement } };
}
