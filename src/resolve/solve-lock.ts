import type { Context } from "../context/context.js";
import {
  isFrom,
  type LockedPackage,
  type LockedSource,
  type Lockfile,
  lockedVersions,
} from "../manifest/lockfile/lockfile.js";
import { requireReadable } from "../manifest/lockfile/read-write.js";
import type { Manifest } from "../manifest/manifest.js";
import { pathAsWritten } from "../manifest/manifest.js";
import { type Claim, claimsOn, keysOf } from "../package/claim.js";
import { isSameSource } from "../package/resolution.js";
import { allOf, exactly } from "../package/version/requirement.js";
import { compareVersions } from "../package/version/version.js";
import type { Database } from "../prefix/database.js";
import type { Source } from "../sources/source.js";
import { toClydeError } from "../system/error.js";
import { askedBy } from "./candidates.js";
import { refuseChangedChecksums } from "./changed-checksum.js";
import { claimsBy, meets, type Present, withoutOrphans } from "./dependencies.js";
import { lockPackage } from "./lock-package.js";
import { type EntryClaim, presentIn } from "./manifest-claims.js";
import { conditionsOf, type Demand, standing } from "./question.js";
import { type Choice, resolveClaims } from "./resolve.js";
import type { Arrival } from "./verify-lock.js";

export interface LockQuestion {
  manifest: Manifest;
  claims: readonly EntryClaim[];
  previous: Lockfile;
  /** What is installed, with the claims of everyone but this manifest. The lock heeds them where it can. */
  others: Database;
  sources: Source;
  upgrades?: ((name: string) => boolean) | undefined;
  acceptChangedChecksum?: boolean | undefined;
  acceptChangedSigner?: boolean | undefined;
  /** Verify nothing. */
  dryRun?: boolean | undefined;
}

/** The lock for a manifest, with every group and platform, that differs least from the previous one. */
export async function solveLock(
  context: Context,
  question: LockQuestion,
): Promise<{ lock: Lockfile; notes: string[] }> {
  const { manifest, claims, previous, others, sources, upgrades } = question;
  // A forge or a file that the manifest no longer names is not where a bare name comes from.
  const valid = [...previous].filter(
    ([, { source, by_name }]) => "store" in source || by_name || entryFor(source, claims),
  );
  const keep = presentIn(context, manifest, new Map(valid));
  const listed = new Set(claims.map(({ name }) => name));
  const { choices } = await resolveClaims({
    ...conditionsOf(context),
    claims: [...claims, ...limitsFrom(others, claims, keep)],
    move: new Set([...listed, ...keep.keys()].filter((name) => !keep.has(name) || upgrades?.(name))),
    ...{ keep, installed: others.packages, sources, anyPlatform: true },
  });
  const lock = new Map<string, LockedPackage>();
  const notes: string[] = [];
  const arrivals: Arrival[] = [];
  for (const [name, choice] of choices) {
    const before =
      keep.get(name) && isSameSource((keep.get(name) as Present).origin, choice.origin)
        ? previous.get(name)
        : undefined;
    if (choice.reason) notes.push(`${name} stays as it is: ${choice.reason.message}`);
    const { listed_as: _, ...locked } = lockedOf(context, question, choice, before, notes);
    const keys = keysOf(claimsOn(claims, name));
    lock.set(name, { ...locked, ...(keys && { listed_as: keys }) });
    if (choice.found) {
      const { definition } = choice.found;
      arrivals.push({
        name,
        definition,
        locked,
        before: previous.get(name),
        installed: others.packages.get(name),
      });
    }
  }
  if (arrivals.length > 0) {
    await (await import("./verify-lock.js")).recordSigners(context, arrivals, question);
    requireReadable(context, lock);
  }
  return { lock, notes };
}

/** So that the lock suits this home too. Any that cannot hold gives way here, and it is for `sync` to refuse that. */
function limitsFrom(
  { packages, claims }: Database,
  own: readonly Claim[],
  keep: ReadonlyMap<string, Present>,
): Demand[] {
  const unlisted = [...withoutOrphans(packages, claims).values()].filter(
    ({ name }) => !keep.has(name) && claimsOn(own, name).length === 0,
  );
  const limits = [
    // As with `install`, a dependency that is there already stays.
    ...unlisted.map(
      ({ name, version }): Claim => ({
        claimant: { by: "package", name },
        name,
        requirement: exactly(version),
      }),
    ),
    ...unlisted.flatMap(claimsBy),
    ...standing(claims, packages),
  ];
  // A source is taken over only by a bare name that is new to the lock.
  const isOpen = (name: string): boolean =>
    !keep.has(name) && !claimsOn(own, name).some(({ source }) => source);
  return limits.map((claim) => ({
    ...claim,
    source: isOpen(claim.name) ? claim.source : undefined,
    yields: true,
    limitOnly: true,
  }));
}

function lockedOf(
  context: Context,
  question: LockQuestion,
  choice: Choice,
  before: LockedPackage | undefined,
  notes: string[],
): LockedPackage {
  const { name, version, origin, found, claims } = choice;
  // An older release, kept for a rare platform, answers to the manifest alone.
  const requirement = allOf(claims.filter(({ limitOnly }) => !limitOnly));
  if (!found) {
    const kept = before as LockedPackage;
    return {
      ...kept,
      releases: kept.releases.filter((release) =>
        meets({ ...choice, version: release.version }, { requirement }),
      ),
    };
  }
  const installed = question.others.packages.get(name);
  if (!question.acceptChangedChecksum) refuseChangedChecksums(found, before, installed);
  const isHeld = claims.some((claim) => claim.limitOnly && claim.requirement !== "*");
  const releases = found.definition.releases.filter(
    (release) => !isHeld || compareVersions(release.version, version) <= 0,
  );
  const knownVersions = [
    version,
    ...(before ? lockedVersions(before) : []),
    ...(installed ? [installed.version] : []),
  ];
  const written = claimsOn(question.claims, name).find(({ entry }) => entry.locator.kind !== "store")?.entry
    .locator;
  const source: LockedSource =
    origin.kind === "store"
      ? { store: origin.store, ...(origin.package && { package: origin.package }) }
      : origin.kind === "file"
        ? { file: written?.kind === "file" ? written.path : pathAsWritten(question.manifest, origin.path) }
        : {
            forge: origin.project,
            ...(origin.asset && { asset: origin.asset }),
            ...(origin.family && { family: origin.family }),
          };
  try {
    const criteria = { ...conditionsOf(context), requirement, knownVersions };
    const fresh = lockPackage({ ...found, definition: { ...found.definition, releases } }, source, criteria);
    notes.push(...fresh.notes);
    return { ...fresh.locked, ...(origin.kind !== "store" && !written && { by_name: true }) };
  } catch (error) {
    throw askedBy(toClydeError(error), claims);
  }
}

function entryFor(source: LockedSource, claims: readonly EntryClaim[]): boolean {
  return claims.some(({ entry }) => isFrom(source, entry.locator));
}
