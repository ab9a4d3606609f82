import type { Context } from "../../context/context.js";
import type { Claim } from "../../package/claim.js";
import {
  claimsOn,
  keepsInstalled,
  manifestOf,
  requestedOf,
  sortedClaims,
  userClaimOn,
} from "../../package/claim.js";
import { withCurrentClaims } from "../../prefix/current-claims.js";
import { type Database, requireInstalled } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { dependentsOf } from "../../resolve/dependencies.js";
import { optionalManifest } from "../manifest/manifest-context.js";
import { contextInForce } from "../project/project-context.js";

export interface Link {
  name: string;
  version: string;
  /** What the link before it requires of it, or for the first link what the user does. */
  requirement: string;
}

/** One reason for a package: a chain to it from a package that the user or a manifest claims. */
export interface Reason {
  manual: boolean;
  manifests: string[];
  chain: Link[];
  /** The claims on the first link. */
  claims: Claim[];
}

/** The package's own claims, then for each package that needs it the shortest chain from each claimed one. */
export async function why(context: Context, name: string): Promise<Reason[]> {
  const database =
    (await projectWith(context, name)) ?? (await withCurrentClaims(context, readSettledDatabase(context)));
  if (!userClaimOn(database.claims, name)) requireInstalled(database, name);
  const reached = new Map<string, [string, Link[]]>([["", [name, []]]]);
  const reasons: Reason[] = [];
  // Breadth first: the loop also visits the dependents that it adds.
  for (const [name, rest] of reached.values()) {
    const version = database.packages.get(name)?.version ?? "is not installed";
    const chainAt = (requirement: string): Link[] => [{ name, version, requirement }, ...rest];
    const claims = claimsOn(database.claims, name).filter(
      (claim) => rest.length === 0 || keepsInstalled(claim),
    );
    const manual = claims.some((claim) => keepsInstalled(claim) && !manifestOf(claim));
    const manifests = claims.flatMap((claim) => manifestOf(claim) ?? []);
    if (claims.length > 0)
      reasons.push({
        manual,
        manifests,
        chain: chainAt(requestedOf(claims, name)),
        claims: sortedClaims(claims),
      });
    for (const [dependent, { requirement }] of dependentsOf(name, database.packages)) {
      const chain = chainAt(requirement);
      const route = `${dependent.name} ${chain.at(-2)?.name ?? dependent.name}`;
      if (!reached.has(route)) reached.set(route, [dependent.name, chain]);
    }
  }
  return reasons;
}

/** In a project that has the package, that is the one on PATH. */
async function projectWith(context: Context, name: string): Promise<Database | undefined> {
  // A manifest that cannot be read is for `sync` to refuse.
  const manifest = await optionalManifest(context).catch(() => undefined);
  const project = manifest?.project && contextInForce(context, manifest);
  const database = project ? readSettledDatabase(project) : undefined;
  return database?.packages.has(name) ? database : undefined;
}
