import type { Context } from "../../context/context.js";
import { requestedOf } from "../../package/claim.js";
import { type Installed, requireInstalled } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import type { Failure } from "../../system/error.js";
import { toClydeError } from "../../system/error.js";
import { byName } from "../../system/order.js";

/** The named packages, or all, by name. */
export function list(
  context: Context,
  names: readonly string[] = [],
): { packages: (Installed & { requirement: string })[]; failures: Failure[] } {
  const database = readSettledDatabase(context);
  const packages: (Installed & { requirement: string })[] = [];
  const failures: Failure[] = [];
  for (const name of names.length > 0 ? new Set(names) : database.packages.keys()) {
    try {
      packages.push({ ...requireInstalled(database, name), requirement: requestedOf(database.claims, name) });
    } catch (error) {
      failures.push({ name, error: toClydeError(error) });
    }
  }
  return { packages: packages.sort(byName), failures };
}
