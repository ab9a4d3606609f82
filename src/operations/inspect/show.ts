import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { requestedOf } from "../../package/claim.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { definitionWith } from "../../package/definition/definition.js";
import type { PackageRequest } from "../../package/request.js";
import type { Origin } from "../../package/resolution.js";
import type { Database, Installed } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { isShelved } from "../../prefix/ownership.js";
import { readRecord } from "../../prefix/record.js";
import { Catalog } from "../../sources/catalog.js";
import type { FoundPackage } from "../../sources/source.js";
import { toClydeError } from "../../system/error.js";

export interface PackageDetails {
  definition: PackageDefinition;
  origin: Origin;
  installed: Installed | undefined;
}

export async function show(context: Context, request: PackageRequest): Promise<PackageDetails> {
  const database = readSettledDatabase(context);
  const catalog = new Catalog(context, { purpose: "show", described: true, installed: database.packages });
  const { definition, origin } = await catalog
    .identify(request.locator)
    .then(({ name, origin }) =>
      catalog.find(name, origin, request.requirement ?? requestedOf(database.claims, name)),
    )
    .catch((error) => asInstalled(context, database, request, error));
  return { definition, origin, installed: database.packages.get(definition.name) };
}

/** An installed package can be shown even when its package file is gone or broken. */
function asInstalled(
  context: Context,
  database: Database,
  { locator }: PackageRequest,
  error: unknown,
): FoundPackage {
  const installed = locator.kind === "store" ? database.packages.get(locator.name) : undefined;
  if (!installed) throw error;
  context.report({ type: "warning", message: toClydeError(error).message });
  const { name, depends, origin } = installed;
  return { definition: definitionWith({ name, depends }), origin };
}

/** Absolute paths, sorted. */
export function installedFiles({ home }: Context, installed: Installed): string[] {
  const paths = readRecord(home, installed).files.map(({ path }) => path);
  return paths
    .filter((path) => !isShelved(installed, path))
    .sort()
    .map((path) => join(home.prefix, path));
}
