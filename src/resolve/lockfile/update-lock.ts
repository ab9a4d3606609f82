import type { Context } from "../../context/context.js";
import type { LockedPackage, LockedSource, Lockfile } from "../../manifest/lockfile/lockfile.js";
import type { ManifestEntry } from "../../manifest/manifest.js";
import type { PackageLocator } from "../../package/request.js";
import { describeOrigin } from "../../package/resolution.js";
import { compareVersions } from "../../package/version/version.js";
import type { Database } from "../../prefix/database.js";
import { isFrom, lockedVersions } from "../../sources/lockfile-source.js";
import { criteriaFor } from "../../sources/resolution-of.js";
import type { FoundPackage } from "../../sources/store/store.js";
import { toClydeError } from "../../system/error.js";
import { refuseChangedChecksums } from "../changed-checksum.js";
import { type Constraint, refuseClash, requirementsOf, suits } from "../constraints.js";
import { lockPackage } from "./lock-package.js";
import { type Need, Walk, type WalkRequest } from "./walk.js";

export interface LockRequest extends WalkRequest {
  database: Database;
  upgrades?(name: string): boolean;
  acceptChangedChecksum?: boolean | undefined;
}

export interface UpdatedLock {
  lock: Lockfile;
  /** The package that each entry of the manifest stands for. */
  names: Map<ManifestEntry, string>;
  notes: string[];
}

/** The lock for a manifest, with every group and platform, that differs least from the previous one. */
export async function updateLock(context: Context, request: LockRequest): Promise<UpdatedLock> {
  // A package that must move may depend on others than before, so the walk starts again without its locked part.
  const outgrown = new Set<string>();
  for (;;) {
    const walk = new Walk(request, (name) => outgrown.has(name) || request.upgrades?.(name) === true);
    await walk.run();
    const moving = [...walk.needs].filter(
      ([, need]) => need.kept && !stillSuits(need.kept, need.constraints),
    );
    for (const [name] of moving) outgrown.add(name);
    if (moving.length > 0) continue;
    const notes: string[] = [];
    const lock = new Map(
      [...walk.needs].map(([name, need]) => [name, settle(context, request, need, notes)]),
    );
    return { lock, names: walk.names, notes };
  }
}

function stillSuits({ releases: [newest] }: LockedPackage, constraints: readonly Constraint[]): boolean {
  return newest === undefined || suits(newest.version, constraints);
}

function settle(context: Context, request: LockRequest, need: Need, notes: string[]): LockedPackage {
  const { constraints, locator } = need;
  if (need.kept) return narrowed(need.kept, constraints);
  const found = need.found as FoundPackage;
  const { name } = found.definition;
  const source = sourceOf(found, locator);
  const earlier = request.previous.get(name);
  const before =
    earlier && isFrom(earlier.source, found.origin.kind === "store" ? { ...found.origin, name } : locator)
      ? earlier
      : undefined;
  const installed = request.database.packages.get(name);
  if (!request.acceptChangedChecksum) refuseChangedChecksums(found, before, installed);
  if (constraints.length > 1 || !request.manifest.entries.some((entry) => entry.locator === locator))
    refuseClash(found.definition, constraints);
  const knownVersions = [
    ...(before ? lockedVersions(before) : []),
    ...(installed ? [installed.version] : []),
  ];
  try {
    const fresh = lockPackage(found, source, {
      ...criteriaFor(context, requirementsOf(constraints)),
      knownVersions,
    });
    // The store withdrew the locked release. That is no reason to go back.
    if (before && stillSuits(before, constraints) && isNewer(before, fresh.locked))
      return narrowed(before, constraints);
    notes.push(...fresh.notes);
    return fresh.locked;
  } catch (error) {
    throw toClydeError(error).within(need.askedAt);
  }
}

/** Without the older releases, kept for rare platforms, that the requirements no longer allow. */
function narrowed(locked: LockedPackage, constraints: readonly Constraint[]): LockedPackage {
  const releases = locked.releases.filter(({ version }) => suits(version, constraints));
  return releases.length === locked.releases.length ? locked : { ...locked, releases };
}

function isNewer(a: LockedPackage, b: LockedPackage): boolean {
  return compareVersions(lockedVersions(a)[0] as string, lockedVersions(b)[0] as string) > 0;
}

function sourceOf({ origin }: FoundPackage, locator: PackageLocator): LockedSource {
  if (locator.kind === "file") return { file: locator.path };
  if (locator.kind === "forge")
    return { forge: locator.project, ...(locator.asset && { asset: locator.asset }) };
  return { store: describeOrigin(origin) };
}
