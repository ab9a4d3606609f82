import type { PackageRequest } from "../../package/request.js";
import type { Origin } from "../../package/resolution.js";
import type { Database } from "../../prefix/database.js";
import { isSameProject } from "../../sources/forge/lookup.js";
import type { FoundPackage } from "../../sources/store/store.js";
import { ClydeError } from "../../system/error.js";

/**
 * Gives a request for a forge's package its choice of asset, where "" drops the recorded one. What the request leaves
 * open stays as it was installed, so rerunning a script undoes neither a pin nor a choice.
 */
export function withAssetChoice(
  request: PackageRequest,
  { packages }: Database,
  pattern: string | undefined,
): PackageRequest {
  const { locator } = request;
  const installed = [...packages.values()].find(({ name, origin }) =>
    locator.kind === "forge"
      ? isSameProject(origin, locator.project)
      : locator.kind === "store" && !locator.store && locator.name === name,
  );
  const source = installed?.origin ?? locator;
  if (source.kind !== "forge") {
    if (pattern === undefined) return request;
    throw new ClydeError("usage", "--asset is only for a package from a forge", {
      hint: "leave it out, or name a repository, as in github:OWNER/REPO",
    });
  }
  const asset = pattern ?? (locator.kind === "forge" ? locator.asset : undefined) ?? source.asset;
  const requirement = request.requirement ?? installed?.intent.requirement;
  return {
    locator: { kind: "forge", project: source.project, ...(asset && { asset }) },
    ...(requirement && { requirement }),
  };
}

/** Repositories of different owners often share a name, and one is no upgrade of the other. */
export function refuseNamesake(
  { definition: { name }, origin }: FoundPackage,
  holder: Origin | undefined,
): void {
  if (origin.kind !== "forge" || holder?.kind !== "forge") return;
  const holding = holder.project;
  if (isSameProject(origin, holding)) return;
  throw new ClydeError("conflict", `the name ${name} is taken by ${holding}`, {
    hint: `only one can be installed; \`clyde install --reinstall\` replaces it`,
  });
}
