import type { Context } from "../context/context.js";
import { BY_HAND, type Claim, withUserClaim } from "../package/claim.js";
import type { PackageRequest } from "../package/request.js";
import { ANY_VERSION } from "../package/version/requirement.js";
import type { Database } from "../prefix/database.js";
import { EMPTY_DATABASE } from "../prefix/database.js";
import { Catalog, type CatalogOptions } from "../sources/catalog.js";
import { COMMAND_LINE, conditionsOf, type Demand, type Question, standing } from "./question.js";
import { resolveClaims, type Solution } from "./resolve.js";

export interface UserRequest
  extends Pick<Question, "renew" | "shallow">,
    Pick<CatalogOptions, "purpose" | "dryRun"> {
  /** Each takes the place of the user's claim on its package. */
  demands?: readonly Demand[];
  move: ReadonlySet<string>;
  /** The packages on which a manifest's claim gives way. */
  overrules?: ReadonlySet<string>;
}

/** Resolves all the claims on a prefix, as the user's command changes them. A name that cannot move fails alone. */
export function resolveRequest(
  context: Context,
  { packages, claims }: Database,
  request: UserRequest,
): Promise<Solution> {
  const { demands = [], move, overrules, renew, shallow, purpose, dryRun } = request;
  const others = standing(claims, packages, move).map((claim) =>
    overrules?.has(claim.name) ? { ...claim, yields: true } : claim,
  );
  return resolveClaims({
    claims: demands.reduce<Claim[]>(withUserClaim, others),
    ...{ keep: packages, move, renew, shallow, fallback: standing(claims, packages) },
    sources: new Catalog(context, { installed: packages, purpose, dryRun }),
    ...conditionsOf(context),
  });
}

/** What installing one package in an empty prefix would take. */
export async function resolveAlone(
  context: Context,
  request: PackageRequest,
  options: Pick<UserRequest, "purpose" | "shallow"> = {},
): Promise<Solution & { name: string }> {
  const demands = [await demandOf(context, request)] as const;
  const [{ name }] = demands;
  const solution = await resolveRequest(context, EMPTY_DATABASE, {
    ...options,
    demands,
    move: new Set([name]),
  });
  if (solution.failures[0]) throw solution.failures[0].error;
  for (const message of [...solution.choices.values()].flatMap(({ notes }) => notes ?? []))
    context.report({ type: "notice", message });
  return { ...solution, name };
}

export async function demandOf(
  context: Context,
  { locator, requirement = ANY_VERSION }: PackageRequest,
): Promise<Demand> {
  const { name, origin } = await new Catalog(context).identify(locator);
  return { claimant: BY_HAND, name, requirement, source: origin, place: COMMAND_LINE };
}
