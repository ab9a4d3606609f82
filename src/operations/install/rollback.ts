import type { Context } from "../../context/context.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import type { Outcome } from "../../pipeline/outcome.js";
import type { Wanted } from "../../pipeline/plan.js";
import { planToKeep } from "../../pipeline/plan.js";
import { withCurrentClaims } from "../../prefix/current-claims.js";
import { stateAfter } from "../../prefix/history.js";
import { readRecord } from "../../prefix/record.js";
import { ClydeError } from "../../system/error.js";

/** Returns the prefix to its state after transaction `id`, by default the one before the last. It is a transaction itself. */
export function rollback(
  context: Context,
  id: number | undefined,
  options: { dryRun?: boolean | undefined } = {},
): Promise<Outcome> {
  return changePrefix(context, { command: "rollback", allOrNothing: true, ...options }, async (database) => {
    if (database.transaction === 0 && id === undefined) {
      throw new ClydeError("not-found", "there is nothing to roll back", {
        hint: "no command has changed this home's packages yet",
      });
    }
    const rollbackTo = id ?? database.transaction - 1;
    if (rollbackTo === database.transaction) return planToKeep(database);
    const { packages, claims } = await withCurrentClaims(
      context,
      stateAfter(context.home, database, rollbackTo),
    );
    const wanted = new Map<string, Wanted>();
    for (const [name, then] of packages) {
      const sameFiles = database.packages.get(name)?.record === then.record;
      wanted.set(name, sameFiles ? then : { ...then, resolution: readRecord(context.home, then).resolution });
    }
    return { wanted, claims, failures: [], rollbackTo };
  });
}
