import type { Context } from "../context/context.js";
import type { Claim } from "../package/claim.js";
import type { Platform } from "../package/platform/platform.js";
import { ANY_VERSION } from "../package/version/requirement.js";
import type { Source } from "../sources/source.js";
import { meets, type Present } from "./dependencies.js";

/** A claim as one command puts it to the resolver. */
export interface Demand extends Claim {
  /** It gives way when it cannot hold. */
  yields?: boolean | undefined;
  /** It limits a package that others want, and does not ask for it. */
  limitOnly?: boolean | undefined;
  /** Set on what this very command asks for: where that is written, as FILE:LINE or `COMMAND_LINE`. */
  place?: string | undefined;
}

export const COMMAND_LINE = "the command line";

export interface Question {
  /** The user's and the manifests'. Those of packages follow from what is chosen. */
  claims: readonly Demand[];
  /** The versions to prefer: installed, or locked. */
  keep?: ReadonlyMap<string, Present>;
  /** The names that advance. Any other leaves its kept version only when a claim rules that out. */
  move?: ReadonlySet<string>;
  /** The names that move cannot fall back on what is kept. */
  renew?: boolean | undefined;
  /** The claims to return to for a name that cannot move, which then fails alone. Without them, any failure is thrown. */
  fallback?: readonly Demand[];
  /** Where that is not `keep`. An installed release is past the cooldown, and its store is tried first. */
  installed?: ReadonlyMap<string, Present>;
  /** For a lock: a release will do if it serves any platform, and nothing is replaced. */
  anyPlatform?: boolean;
  /** Leave dependencies out. */
  shallow?: boolean;
  sources: Source;
  platform: Platform;
  cooldownDays: number;
  now: Date;
}

export function conditionsOf({
  host,
  settings,
}: Context): Pick<Question, "platform" | "cooldownDays" | "now"> {
  return { platform: host.platform, cooldownDays: settings.cooldown_days, now: host.now };
}

/** Stored claims. One that its package already breaks, having been overruled or edited, holds up no other command. */
export function standing(
  claims: readonly Claim[],
  installed: ReadonlyMap<string, Present>,
  move: ReadonlySet<string> = new Set(),
): Demand[] {
  return claims.map((claim) => {
    const present = installed.get(claim.name);
    if (!present || meets(present, claim)) return claim;
    return move.has(claim.name) ? { ...claim, yields: claim.claimant.by === "manifest" } : loosened(claim);
  });
}

/** It still keeps the package, at any version and from anywhere. */
export function loosened(claim: Demand): Demand {
  return { ...claim, requirement: ANY_VERSION, source: undefined, yields: false };
}
