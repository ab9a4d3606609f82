import { type Claim, keepsInstalled } from "../package/claim.js";
import { META_VERSION } from "../package/definition/definition.js";
import { comesFrom, type Origin } from "../package/resolution.js";
import { ANY_VERSION, satisfies } from "../package/version/requirement.js";

/** A package at one version: installed, locked or chosen. */
export interface Present {
  name: string;
  version: string;
  origin: Origin;
  depends: Record<string, string>;
  provides?: string[] | undefined;
}

type Packages<T> = ReadonlyMap<string, T>;

/** `*` takes a pre-release that is there already, and a meta package has no version to limit. */
export function meets(
  { version, origin }: Present,
  { requirement, source }: Pick<Claim, "requirement" | "source">,
): boolean {
  const suits = requirement === ANY_VERSION || version === META_VERSION || satisfies(version, requirement);
  return suits && (!source || comesFrom(origin, source));
}

export function claimsBy({ name, depends }: Pick<Present, "name" | "depends">): Claim[] {
  return Object.entries(depends).map(([needed, requirement]) => ({
    claimant: { by: "package", name },
    name: needed,
    requirement,
  }));
}

/** The package that meets a dependency: the one of that name, or else one that provides it. */
export function supplierOf<T extends Present>(claim: Claim, packages: Packages<T>): T | undefined {
  const named = packages.get(claim.name);
  if (named && meets(named, claim)) return named;
  return [...packages.values()].find((other) => other.provides?.includes(claim.name) && meets(other, claim));
}

/** The packages that rely on this one, each with what it requires. */
export function dependentsOf<T extends Present>(name: string, packages: Packages<T>): [T, Claim][] {
  return [...packages.values()].flatMap((dependent) =>
    claimsBy(dependent)
      .filter((claim) => supplierOf(claim, packages)?.name === name)
      .map((claim): [T, Claim] => [dependent, claim]),
  );
}

/** Leaves out the packages that nobody claims and nothing needs. */
export function withoutOrphans<T extends Present>(
  packages: Packages<T>,
  claims: readonly Claim[],
): Map<string, T> {
  const needed = new Set(claims.filter(keepsInstalled).map(({ name }) => packages.get(name)));
  // The loop also visits what it adds.
  for (const item of needed)
    for (const claim of item ? claimsBy(item) : []) needed.add(supplierOf(claim, packages));
  return new Map([...packages].filter(([, item]) => needed.has(item)));
}
