import type { Context } from "../../context/context.js";
import { changePrefix, type Outcome } from "../../pipeline/change-prefix.js";
import { requireInstalled } from "../../prefix/database.js";
import { dependentsOf, withoutOrphans } from "../../resolve/dependencies.js";
import type { Failure, Wanted } from "../../resolve/plan.js";
import { ClydeError, toClydeError } from "../../system/error.js";

export function uninstall(
  context: Context,
  names: readonly string[],
  options: { dryRun?: boolean | undefined } = {},
): Promise<Outcome> {
  return changePrefix(context, { command: "uninstall", ...options }, async (database) => {
    const failures: Failure[] = [];
    const released = new Map<string, Wanted>(database.packages);
    for (const name of new Set(names)) {
      try {
        const installed = requireInstalled(database, name);
        released.set(name, { ...installed, intent: { ...installed.intent, manual: false, manifests: [] } });
      } catch (error) {
        failures.push({ name, error: toClydeError(error) });
      }
    }
    // What survives with nobody asking for it is needed by a package that stays.
    const wanted = withoutOrphans(released);
    for (const name of new Set(names.filter((name) => wanted.has(name)))) {
      const dependents = dependentsOf(name, wanted).map((dependent) => dependent.name);
      const error = new ClydeError(
        "dependency",
        `cannot uninstall ${name}: it is needed by ${dependents.join(", ")}`,
        {
          hint: `run \`clyde uninstall ${[...dependents, name].join(" ")}\``,
        },
      );
      failures.push({ name, error });
      wanted.set(name, requireInstalled(database, name));
    }
    return { wanted, failures };
  });
}
