import type { Context } from "../../../context/context.js";
import type { Declaration } from "../../../manifest/declaration.js";
import { type LockChange, lockChanges } from "../../../manifest/lockfile/lock-changes.js";
import type { Lockfile } from "../../../manifest/lockfile/lockfile.js";
import { assetsOf, isFrom, lockedNameOf, lockedVersions } from "../../../manifest/lockfile/lockfile.js";
import type { ManifestEntry } from "../../../manifest/manifest.js";
import { entryKey, pathFrom } from "../../../manifest/manifest.js";
import type { Claim } from "../../../package/claim.js";
import type { PackageLocator } from "../../../package/request.js";
import type { Origin } from "../../../package/resolution.js";
import { ANY_VERSION } from "../../../package/version/requirement.js";
import type { Database } from "../../../prefix/database.js";
import { EMPTY_DATABASE } from "../../../prefix/database.js";
import type { EntryClaim, LockedClaims } from "../../../resolve/manifest-claims.js";
import { presentIn } from "../../../resolve/manifest-claims.js";
import type { LockQuestion } from "../../../resolve/solve-lock.js";
import { solveLock } from "../../../resolve/solve-lock.js";
import { Catalog } from "../../../sources/catalog.js";
import type { Source } from "../../../sources/source.js";
import { ClydeError, toClydeError } from "../../../system/error.js";
import type { ManifestStores } from "./manifest-stores.js";

/** What a command did to the lock, or in a dry run would do. */
export interface LockReport {
  file: string;
  /** Also true for a first lock with no package in it. */
  changed: boolean;
  changes: LockChange[];
}

export interface UpdatedLock extends LockedClaims {
  report: LockReport;
}

type Options = Pick<LockQuestion, "upgrades" | "acceptChangedChecksum" | "acceptChangedSigner" | "dryRun">;

/** The lock that the manifest calls for. Without stores, anything but the existing lock is an error. */
export async function updateLock(
  context: Context,
  declaration: Declaration,
  others: Database,
  stores: ManifestStores | undefined,
  options: Options = {},
): Promise<UpdatedLock> {
  const { manifest, lock: previous, lockfilePath } = declaration;
  if (!stores && !previous) {
    const names = manifest.entries.map(({ locator }) => entryKey(locator)).join(", ");
    throw outOfDate(`there is no ${lockfilePath}${names && ` to lock ${names}`}`);
  }
  const claims = await claimsOf(context, declaration, stores, others, options);
  const question = {
    ...{ ...options, manifest, claims, previous: previous ?? new Map() },
    others: stores ? others : EMPTY_DATABASE,
    sources:
      stores?.source({
        installed: others.packages,
        locked: assetsOf(previous),
        lockedOrigins: presentIn(context, manifest, previous),
      }) ?? refusingSource(previous),
  };
  const { lock, notes } = await solveLock(context, question).catch(async (error) => {
    // The manifest may be newer than this machine's clone of a store.
    const mayBeStale = ["not-found", "no-release", "dependency"].includes(toClydeError(error).code);
    if (mayBeStale && (await stores?.refresh())) return solveLock(context, question);
    throw error;
  });
  const changes = lockChanges(previous, lock);
  if (!stores && changes.length > 0) {
    const names = changes.map(({ name }) => name).join(", ");
    throw outOfDate(`${lockfilePath} is out of date: it holds more of ${names} than the manifest asks for`);
  }
  for (const message of manifest.warnings) context.report({ type: "warning", message });
  for (const message of notes) context.report({ type: "notice", message });
  return { claims, lock, report: { file: lockfilePath, changed: !previous || changes.length > 0, changes } };
}

/** The lock knows which package a file or a repository stands for, so that neither need be at hand. */
async function claimsOf(
  context: Context,
  { manifest, lock }: Declaration,
  stores: ManifestStores | undefined,
  { packages: installed }: Database,
  { upgrades }: Options,
): Promise<EntryClaim[]> {
  const present = presentIn(context, manifest, lock);
  const identify = async ({
    locator,
    requirement,
  }: ManifestEntry): Promise<Pick<Claim, "name" | "source">> => {
    const name = lockedNameOf(lock, locator);
    if (locator.kind === "store") {
      const source: Origin | undefined =
        locator.store === undefined ? undefined : { kind: "store", store: locator.store };
      const identity =
        name === undefined ? await stores?.identify(locator, requirement, installed) : undefined;
      // A bare name leaves the source to the resolver, unless it is short for a registry's package.
      const isFull = identity?.origin.kind === "store" && identity.origin.package !== undefined;
      return { name: name ?? identity?.name ?? locator.name, source: isFull ? identity.origin : source };
    }
    if (name !== undefined && !upgrades?.(name)) return { name, source: present.get(name)?.origin };
    if (!stores) throw lacking(entryKey(locator), requirement);
    const located =
      locator.kind === "file"
        ? { ...locator, path: pathFrom(manifest, locator.path, context.host.userHome) }
        : locator;
    const identity = await new Catalog(context, { stores: [] }).identify(located);
    return { name: identity.name, source: identity.origin };
  };
  const claims: EntryClaim[] = [];
  for (const entry of manifest.entries) {
    const place = `${manifest.foundAt}:${entry.line}`;
    const identity = await identify(entry).catch((error) => {
      throw toClydeError(error).within(place);
    });
    claims.push({
      claimant: { by: "manifest", file: manifest.file },
      ...identity,
      ...(hasOtherName(entry.locator, identity.name) && { keys: [entryKey(entry.locator)] }),
      requirement: entry.requirement,
      place,
      entry,
    });
  }
  return claims;
}

function hasOtherName(locator: PackageLocator, name: string): boolean {
  return locator.kind === "store"
    ? locator.name !== name
    : locator.kind === "forge" && locator.as !== undefined;
}

function refusingSource(lock: Lockfile | undefined): Source {
  const find = async (name: string, origin: Origin | undefined, requirement: string): Promise<never> => {
    const locked = lock?.get(name);
    const key =
      origin?.kind === "store" && locked && !isFrom(locked.source, { ...origin, name })
        ? `${origin.store}/${name}`
        : name;
    if (!locked) throw lacking(name, requirement);
    throw outOfDate(
      `the lock is out of date: its ${key} ${lockedVersions(locked)[0]} is no longer what is asked for`,
    );
  };
  return { find, providersOf: async () => [] };
}

function lacking(key: string, requirement: string): ClydeError {
  return outOfDate(
    `the lock is out of date: it lacks ${key}${requirement === ANY_VERSION ? "" : ` ${requirement}`}`,
  );
}

function outOfDate(message: string): ClydeError {
  return new ClydeError("out-of-date", message, {
    hint: "run `clyde lock`, and keep clyde.lock with the manifest",
  });
}
