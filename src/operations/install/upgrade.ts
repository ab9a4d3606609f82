import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { readSettledDatabase } from "../../prefix/home-mutex.js";
import { openStores } from "../../sources/store/store-list.js";
import { UpToDate } from "../../sources/store/up-to-date.js";
import type { UpgradeOptions, UpgradeOutcome } from "./upgrade-packages.js";

/** Upgrades the named packages, or all, each within its requirement and from where it came. */
export async function upgrade(
  context: Context,
  names: readonly string[],
  options: UpgradeOptions = {},
): Promise<UpgradeOutcome> {
  const installed = [...readSettledDatabase(context).packages.values()];
  const upToDate = new UpToDate(context, openStores(context));
  // A command that holds the mutex may be about to change the answer, so then we wait for it as usual.
  if (
    names.length === 0 &&
    !existsSync(context.home.mutex) &&
    installed.every(({ name, origin }) => upToDate.isKnown(name, origin))
  ) {
    return { changes: [], failures: [], dryRun: options.dryRun === true, heldBack: [] };
  }
  return (await import("./upgrade-packages.js")).upgradePackages(context, names, options);
}
