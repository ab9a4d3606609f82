import type { Context } from "../context/context.js";
import { type Claim, claimsOn, manifestOf } from "../package/claim.js";
import { isSameSource, type Resolution, recipeOf } from "../package/resolution.js";
import { missingFiles } from "../prefix/audit.js";
import type { Database, Installed } from "../prefix/database.js";
import { readRecord } from "../prefix/record.js";
import { hasChangedChecksum, refuseChangedChecksums } from "../resolve/changed-checksum.js";
import { meets } from "../resolve/dependencies.js";
import type { Choice, Solution } from "../resolve/resolve.js";
import { type Failure, toClydeError } from "../system/error.js";
import { type Plan, type Wanted, withoutFailed } from "./plan.js";

export interface PlanOptions {
  /** The packages that the command is about. Any whose files are missing is installed again. */
  named?: ReadonlySet<string>;
  reinstall?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
  acceptChangedSigner?: boolean | undefined;
  /** The resolutions are a lock's, which the prefix must match to the letter. */
  isLocked?: boolean;
}

/** What must change for the prefix to be the solution. `claims` are those to store, unless their package failed. */
export function planSolution(
  context: Context,
  database: Database,
  solution: Solution,
  claims: readonly Claim[],
  options: PlanOptions = {},
): Plan {
  const wanted = new Map<string, Wanted>();
  const refused: Failure[] = [];
  for (const [name, choice] of solution.choices) {
    try {
      wanted.set(name, wantedOf(context, choice, database.packages.get(name), options));
    } catch (error) {
      refused.push({ name, error: toClydeError(error) });
    }
  }
  const failures = solution.failures.map(({ name, error }) => {
    const speaksForItself =
      !solution.found.has(name) || ["dependency", "conflict", "not-found"].includes(error.code);
    return { name, error: speaksForItself ? error : error.within(`cannot install ${name}`) };
  });
  const failed = new Set(failures.map(({ name }) => name));
  const stored = [
    ...claims.filter(({ name }) => !failed.has(name)),
    ...database.claims.filter(({ name }) => failed.has(name)),
  ];
  const plan = withoutFailed(
    database,
    { wanted, claims: stored.filter(({ name }) => !solution.replaced.has(name)), failures },
    refused,
  );
  tell(context, database, solution, plan);
  return plan;
}

function wantedOf(
  context: Context,
  choice: Choice,
  installed: Installed | undefined,
  options: PlanOptions,
): Wanted {
  const { name, version, origin, depends, provides, found } = choice;
  const resolution = choice.resolution && succeeding(installed, choice.resolution, options);
  const fresh = { name, version, origin, depends, provides, resolution };
  if (installed?.version !== version) return fresh;
  const isNamed = options.named?.has(name) === true;
  if (resolution && found) {
    // A package file is the user's own to edit.
    const isPublished = !options.isLocked && origin.kind !== "file" && isSameSource(installed.origin, origin);
    if (isPublished && !options.acceptChangedChecksum) refuseChangedChecksums(found, undefined, installed);
    const differs = isPublished
      ? hasChangedChecksum(found.definition, installed)
      : recipeOf(resolution) !== installed.recipe;
    if (differs || (isNamed && options.reinstall)) return fresh;
  }
  if (!isNamed || missingFiles(context, installed).length === 0)
    return resolution ? { ...fresh, resolution: undefined } : installed;
  const recorded = readRecord(context.home, installed).resolution;
  return {
    ...fresh,
    resolution: resolution ?? (recorded.asset ? { ...recorded, origin, depends } : undefined),
  };
}

/** Holds a release to the signers of the one that it replaces. A lock's were judged when they entered it. */
function succeeding(
  installed: Installed | undefined,
  resolution: Resolution,
  options: PlanOptions,
): Resolution {
  if (!installed?.signers) return resolution;
  const { version, sha256, signers } = installed;
  const mayChange = options.acceptChangedSigner || options.isLocked;
  return { ...resolution, predecessor: { version, sha256, signers, mayChange } };
}

function tell(
  { report }: Context,
  database: Database,
  { choices, overruled, replaced }: Solution,
  { wanted }: Plan,
): void {
  for (const { name, notes = [], reason } of choices.values()) {
    if (reason) report({ type: "warning", message: `${name} stays as it is: ${reason.message}` });
    if (wanted.get(name)?.resolution) for (const message of notes) report({ type: "notice", message });
  }
  for (const claim of overruled) {
    const taken = wanted.get(claim.name);
    if (!taken?.resolution || meets(taken, claim)) continue;
    const wish = meets(taken, { requirement: claim.requirement })
      ? "from another source"
      : `at ${claim.requirement}`;
    const message = `${manifestOf(claim)} lists ${claim.name} ${wish}, so with ${taken.version} its next sync will fail`;
    report({ type: "warning", message });
  }
  for (const [name, successor] of replaced) {
    for (const file of claimsOn(database.claims, name).flatMap((claim) => manifestOf(claim) ?? []))
      report({ type: "warning", message: `${successor} replaces ${name}, which ${file} still lists` });
  }
}
