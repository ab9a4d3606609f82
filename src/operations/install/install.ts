import type { Context } from "../../context/context.js";
import type { Claim } from "../../package/claim.js";
import { BY_HAND, requestedOf, userClaimOn, withUserClaim } from "../../package/claim.js";
import { describeLocator, type PackageRequest } from "../../package/request.js";
import type { Origin } from "../../package/resolution.js";
import { comesFrom, describeOrigin, isSameProject } from "../../package/resolution.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import type { Outcome } from "../../pipeline/outcome.js";
import type { PlanOptions } from "../../pipeline/plan-solution.js";
import { planSolution } from "../../pipeline/plan-solution.js";
import type { Database } from "../../prefix/database.js";
import { COMMAND_LINE } from "../../resolve/question.js";
import { resolveRequest } from "../../resolve/resolve-request.js";
import { Catalog } from "../../sources/catalog.js";
import { isSettled } from "../../sources/forge/lookup.js";
import type { Identity } from "../../sources/source.js";
import { needsDefaultStores } from "../../sources/store/default-stores.js";
import type { Failure } from "../../system/error.js";
import { attempt, ClydeError } from "../../system/error.js";

export interface InstallRequest
  extends Pick<PlanOptions, "reinstall" | "acceptChangedChecksum" | "acceptChangedSigner"> {
  dryRun?: boolean | undefined;
  takeOver?: boolean | undefined;
  /** Chooses among the assets of the one requested package, which is from a forge. */
  asset?: string | undefined;
}

export interface InstallOutcome extends Outcome {
  /** Asked for, and installed already. */
  unchanged: { name: string; version: string; requirement: string }[];
}

export async function install(
  context: Context,
  requests: readonly PackageRequest[],
  options: InstallRequest = {},
): Promise<InstallOutcome> {
  if (options.asset !== undefined && requests.length > 1) {
    throw new ClydeError("usage", "--asset applies to one package", {
      hint: "install that package by itself",
    });
  }
  let present: InstallOutcome["unchanged"] = [];
  const { reinstall, dryRun } = options;
  const outcome = await changePrefix(
    context,
    { command: "install", createsHome: true, ...options },
    async (database, held) => {
      if (
        held.holdsMutex &&
        requests.some(({ locator, requirement }) =>
          needsDefaultStores(context, locator, database.packages, requirement),
        )
      )
        await (await import("../../sources/store/add-store.js")).addDefaultStores(held);
      const catalog = new Catalog(context, { installed: database.packages });
      const asked = new Map<string, Asked>();
      const failures: Failure[] = [];
      for (const request of requests) {
        await attempt(failures, describeLocator(request.locator), async () => {
          const identity = await catalog.identify(request.locator);
          tellWhich(context, request, identity, database);
          asked.set(identity.name, askedFor(request, identity, asked.get(identity.name), database, options));
        });
      }
      const named = new Set(asked.keys());
      const demands = [...asked.values()].map(({ claim, origin }) => ({
        ...claim,
        source: origin,
        place: COMMAND_LINE,
      }));
      const overrules = new Set([...named].filter((name) => asked.get(name)?.isExplicit));
      const solution = await resolveRequest(context, database, {
        demands,
        move: new Set(
          [...asked]
            .filter(
              ([name, { origin, claim }]) =>
                reinstall || !isSettled(database.packages.get(name), origin, claim.requirement),
            )
            .map(([name]) => name),
        ),
        overrules,
        renew: reinstall,
        dryRun,
      });
      const claims = [...asked.values()].map(({ claim }) => claim).reduce(withUserClaim, database.claims);
      const plan = planSolution(context, database, solution, claims, { ...options, named });
      present = [...database.packages.values()]
        .filter(({ name }) => named.has(name))
        .map(({ name, version }) => ({ name, version, requirement: requestedOf(claims, name) }));
      return { ...plan, failures: [...failures, ...plan.failures] };
    },
  );
  const touched = new Set([...outcome.changes, ...outcome.failures].map(({ name }) => name));
  return { ...outcome, unchanged: present.filter(({ name }) => !touched.has(name)) };
}

/** A short name is a guess of ours, so the user gets to see it. */
function tellWhich(
  context: Context,
  { locator }: PackageRequest,
  { name, origin }: Identity,
  database: Database,
): void {
  if (origin.kind !== "store" || !origin.package || locator.kind !== "store") return;
  const isKnown = name === locator.name && database.packages.has(name);
  if (isKnown || origin.package === locator.name) return;
  context.report({ type: "notice", message: `${locator.name} is ${describeOrigin(origin)}` });
}

interface Asked {
  claim: Claim;
  origin: Origin;
  /** It gives a version or a source, and so overrules a manifest. */
  isExplicit: boolean;
}

/** What a request leaves open stays as it was, so that rerunning a script undoes neither a pin nor a choice of asset. */
function askedFor(
  { locator, requirement: given }: PackageRequest,
  { name, origin: found }: Identity,
  earlier: Asked | undefined,
  database: Database,
  options: InstallRequest,
): Asked {
  const installed = database.packages.get(name)?.origin;
  const origin = withAssetChoice(found, installed, options.asset);
  const holder = earlier?.origin ?? (options.reinstall ? undefined : installed);
  // Repositories of different owners often share a name, and one is no upgrade of the other.
  if (origin.kind === "forge" && holder?.kind === "forge" && !isSameProject(origin, holder.project)) {
    throw new ClydeError("conflict", `the name ${name} is taken by ${holder.project}`, {
      hint: "give this one another name with `--as NAME`, or replace the other with `--reinstall`",
    });
  }
  const before = earlier?.claim ?? userClaimOn(database.claims, name);
  const requirement = given ?? before?.requirement ?? ANY_VERSION;
  if (earlier?.isExplicit && ![ANY_VERSION, requirement].includes(earlier.claim.requirement)) {
    const message = `${name} is asked for twice, as ${earlier.claim.requirement} and ${requirement}`;
    throw new ClydeError("usage", message, { hint: "give it once" });
  }
  const namesSource = locator.kind !== "store" || locator.store !== undefined || options.asset !== undefined;
  const source =
    namesSource || (before?.source && comesFrom(origin, before.source)) || origin.kind !== "store"
      ? origin
      : undefined;
  const isExplicit = given !== undefined || namesSource || earlier?.isExplicit === true;
  // So that later commands take the short name that it was installed by.
  const isShort = locator.kind === "store" && locator.name !== name && !locator.name.includes("/");
  const keys = [...new Set([...(before?.keys ?? []), ...(isShort ? [locator.name] : [])])];
  const claim = { claimant: BY_HAND, name, requirement, source, ...(keys.length > 0 && { keys }) };
  return { claim, origin, isExplicit };
}

/** An empty pattern drops the recorded choice. */
function withAssetChoice(origin: Origin, installed: Origin | undefined, pattern: string | undefined): Origin {
  if (origin.kind === "forge") {
    const before =
      installed?.kind === "forge" && isSameProject(installed, origin.project) ? installed : origin;
    const asset = pattern ?? before.asset;
    return { kind: "forge", project: before.project, ...(asset && { asset }) };
  }
  if (pattern === undefined) return origin;
  throw new ClydeError("usage", "--asset is only for a package from a forge", {
    hint: "leave it out, or name a repository, as in github:OWNER/REPO",
  });
}
