import type { Context } from "../../context/context.js";
import type { Claim } from "../../package/claim.js";
import { manifestOf, userClaimOn, withUserClaim } from "../../package/claim.js";
import { parseLocator } from "../../package/request.js";
import { ANY_VERSION, exactly } from "../../package/version/requirement.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import type { Outcome } from "../../pipeline/outcome.js";
import { planSolution } from "../../pipeline/plan-solution.js";
import type { Database, Installed } from "../../prefix/database.js";
import { hasDatabase, requireInstalled } from "../../prefix/database.js";
import { meets } from "../../resolve/dependencies.js";
import { COMMAND_LINE } from "../../resolve/question.js";
import { resolveAlone, resolveRequest } from "../../resolve/resolve-request.js";
import type { Failure } from "../../system/error.js";
import { attempt } from "../../system/error.js";

interface PinOptions {
  dryRun?: boolean | undefined;
}

/** Records a requirement, by default the installed version. A package outside it moves into it, and one that is not installed will. */
export function pin(
  context: Context,
  pins: readonly { name: string; requirement?: string | undefined }[],
  options: PinOptions = {},
): Promise<Outcome> {
  return changePrefix(context, { command: "pin", ...options }, async (database) => {
    const failures: Failure[] = [];
    const pinned: Claim[] = [];
    const move = new Set<string>();
    for (const { name: typed, requirement: given } of pins) {
      await attempt(failures, typed, async () => {
        const mayBeAbsent = given !== undefined && hasDatabase(context.home);
        const installed = mayBeAbsent ? installedAs(database, typed) : requireInstalled(database, typed);
        const requirement = given ?? exactly(installed?.version ?? "");
        const request = { locator: parseLocator(typed), requirement };
        const { name } =
          installed ?? (await resolveAlone(context, request, { purpose: "resolve", shallow: true }));
        if (installed && !meets(installed, { requirement })) move.add(name);
        pinned.push(pinOf(database, name, requirement));
      });
    }
    const demands = pinned.map((claim) => ({ ...claim, place: COMMAND_LINE }));
    const solution = await resolveRequest(context, database, { demands, move, dryRun: options.dryRun });
    const plan = planSolution(context, database, solution, pinned.reduce(withUserClaim, database.claims));
    return { ...plan, failures: [...failures, ...plan.failures] };
  });
}

export function unpin(
  context: Context,
  names: readonly string[],
  options: PinOptions = {},
): Promise<Outcome> {
  return changePrefix(context, { command: "unpin", ...options }, async (database) => {
    const failures: Failure[] = [];
    let { claims } = database;
    const unpinned = new Set<string>();
    for (const typed of names) {
      await attempt(failures, typed, () => {
        const { name } = userClaimOn(database.claims, typed) ?? requireInstalled(database, typed);
        unpinned.add(name);
        claims = withUserClaim(claims, pinOf(database, name, ANY_VERSION));
      });
    }
    for (const claim of claims.filter((held) => unpinned.has(held.name) && held.requirement !== ANY_VERSION))
      context.report({
        type: "notice",
        message: `${manifestOf(claim)} still holds ${claim.name} within ${claim.requirement}`,
      });
    return { wanted: database.packages, claims, failures };
  });
}

function installedAs(database: Database, typed: string): Installed | undefined {
  try {
    return requireInstalled(database, typed);
  } catch {
    return undefined;
  }
}

function pinOf({ claims }: Database, name: string, requirement: string): Claim {
  return { claimant: { by: "user", pinOnly: true }, ...userClaimOn(claims, name), name, requirement };
}
