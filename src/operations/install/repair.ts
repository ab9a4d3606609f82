import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import type { Outcome } from "../../pipeline/outcome.js";
import type { Wanted } from "../../pipeline/plan.js";
import { damageTo } from "../../prefix/audit.js";
import { installedNamed } from "../../prefix/database.js";
import { takeHomeMutex } from "../../prefix/home/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import { recoverOrGiveUp } from "../../prefix/transaction/give-up.js";
import type { Failure } from "../../system/error.js";
import { ClydeError } from "../../system/error.js";

/** Installs damaged packages again from their own records, so no store is needed. */
export async function repair(
  context: Context,
  names: readonly string[],
  options: { dryRun?: boolean | undefined } = {},
): Promise<Outcome> {
  if (!options.dryRun && existsSync(context.home.work)) {
    const release = await takeHomeMutex(context, recoverOrGiveUp);
    release();
  }
  return changePrefix(context, { command: "repair", ...options }, async (database) => {
    const wanted = new Map<string, Wanted>(database.packages);
    const failures: Failure[] = [];
    for (const installed of installedNamed(database, names).filter(
      (item) => damageTo(context, item).length > 0,
    )) {
      const { name, version, origin, depends } = installed;
      const { resolution } = readRecord(context.home, installed);
      if (resolution.asset)
        wanted.set(name, { ...installed, resolution: { ...resolution, origin, depends } });
      else {
        const message = `cannot repair ${name} ${version}: it was adopted, and its asset is not known`;
        failures.push({
          name,
          error: new ClydeError("not-found", message, { hint: `run \`clyde install --reinstall ${name}\`` }),
        });
      }
    }
    return { wanted, claims: database.claims, failures };
  });
}
