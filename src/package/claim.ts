import { compareText } from "../system/order.js";
import type { Origin } from "./resolution.js";
import { ANY_VERSION, allOf } from "./version/requirement.js";

export type Claimant =
  /** A pin alone limits a package's version, and does not keep it installed. */
  { by: "user"; pinOnly: boolean } | { by: "manifest"; file: string } | { by: "package"; name: string };

export const BY_HAND: Claimant = { by: "user", pinOnly: false };

/** Who wants a package, within what, and from where. */
export interface Claim {
  claimant: Claimant;
  name: string;
  requirement: string;
  /** Absent when any source will do. */
  source?: Origin | undefined;
  /** A manifest's keys for the package, where they are short or full names rather than its own. */
  keys?: string[] | undefined;
  /** From a database of format 1, which did not tell the user's requirement from a manifest's. */
  shared?: true | undefined;
}

export function keepsInstalled({ claimant }: Claim): boolean {
  return claimant.by !== "user" || !claimant.pinOnly;
}

export function manifestOf({ claimant }: Claim): string | undefined {
  return claimant.by === "manifest" ? claimant.file : undefined;
}

export function claimsOn<T extends Claim>(claims: readonly T[], name: string): T[] {
  return claims.filter((claim) => claim.name === name);
}

export function userClaimOn(claims: readonly Claim[], name: string): Claim | undefined {
  return claims.find((claim) => claim.name === name && claim.claimant.by === "user");
}

/** The claims with the user's on this package replaced. A pin at any version says nothing, and is left out. */
export function withUserClaim(claims: readonly Claim[], claim: Claim): Claim[] {
  const old = userClaimOn(claims, claim.name);
  const others = claims.filter((other) => other !== old);
  return keepsInstalled(claim) || claim.requirement !== ANY_VERSION ? [...others, claim] : others;
}

/** The one requirement that lists show: the user's own, or else what the manifests ask for together. */
export function requestedOf(claims: readonly Claim[], name: string): string {
  const own = userClaimOn(claims, name)?.requirement ?? ANY_VERSION;
  return own === ANY_VERSION ? allOf(claimsOn(claims, name)) : own;
}

export function keysOf(claims: readonly Claim[]): string[] | undefined {
  const keys = [...new Set(claims.flatMap((claim) => claim.keys ?? []))].sort();
  return keys.length > 0 ? keys : undefined;
}

export function describeClaimant(claimant: Claimant): string {
  if (claimant.by === "user") return claimant.pinOnly ? "pinned by you" : "installed by hand";
  return claimant.by === "manifest" ? `listed in ${claimant.file}` : `needed by ${claimant.name}`;
}

/** By package; the user's first, then each manifest's by path. */
export function sortedClaims<T extends Claim>(claims: readonly T[]): T[] {
  return claims.toSorted(
    (a, b) => compareText(a.name, b.name) || compareText(manifestOf(a) ?? "", manifestOf(b) ?? ""),
  );
}
