import type { PackageRequest } from "../package/request.js";
import type { Database } from "../prefix/database.js";
import type { Catalog } from "../sources/catalog.js";
import type { FoundPackage } from "../sources/store/store.js";
import { toClydeError } from "../system/error.js";

/** A bare name of an installed package means the store that it came from, while that store has it. */
export async function findRequested(
  catalog: Catalog,
  database: Database,
  { locator, requirement }: PackageRequest,
): Promise<FoundPackage> {
  const installed =
    locator.kind === "store" && !locator.store ? database.packages.get(locator.name) : undefined;
  const asWritten = (): Promise<FoundPackage> => catalog.find(locator, { requirement });
  if (!installed) return asWritten();
  const asBefore = (): Promise<FoundPackage> =>
    catalog.findAgain(installed.name, installed.origin, {
      requirement: requirement ?? installed.intent.requirement,
    });
  const [first, second] = installed.origin.kind === "file" ? [asWritten, asBefore] : [asBefore, asWritten];
  return first().catch((error) => {
    if (toClydeError(error).code !== "not-found" || installed.origin.kind === "forge") throw error;
    return second();
  });
}
