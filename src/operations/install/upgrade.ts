import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { openStores } from "../../sources/store/store-list.js";
import { isIdle, noteIdle } from "../idle.js";
import type { UpgradeOptions, UpgradeOutcome } from "./upgrade-packages.js";

/** Upgrades the named packages, or all, each within its requirement and from where it came. */
export async function upgrade(
  context: Context,
  names: readonly string[],
  options: UpgradeOptions = {},
): Promise<UpgradeOutcome> {
  const stores = openStores(context);
  const stamps = [...readSettledDatabase(context).packages.values()].map(({ name, origin }) =>
    origin.kind === "store" ? stores.find((store) => store.name === origin.store)?.stampOf(name) : undefined,
  );
  // Only a store can tell without being read that it has nothing new.
  const canBeIdle = names.length === 0 && !stamps.includes(undefined);
  if (canBeIdle && (isIdle(context, "upgraded", stamps) || !existsSync(context.home.root)))
    return { changes: [], failures: [], dryRun: options.dryRun === true, heldBack: [], unchecked: [] };
  const { upgradePackages } = await import("./upgrade-packages.js");
  return upgradePackages(context, names, options, () => canBeIdle && noteIdle(context, "upgraded", stamps));
}
