import type {
  LockedPackage,
  LockedRelease,
  LockedRule,
  LockedSource,
} from "../manifest/lockfile/lockfile.js";
import {
  bareAsset,
  type InstallRule,
  isMetaPackage,
  type PackageDefinition,
} from "../package/definition/definition.js";
import { compileMappings, type Mapping } from "../package/mapping/mapping.js";
import { variablesFor } from "../package/mapping/variables.js";
import { bestKey, everyPlatform, type Platform, runnableKey } from "../package/platform/platform.js";
import {
  type Criteria,
  cooldownNote,
  coolingUntil,
  isAllowed,
  type Selection,
  selectAsset,
  selectRelease,
} from "../package/select-release.js";
import { compareVersions } from "../package/version/version.js";
import type { FoundPackage } from "../sources/source.js";

/** Chooses for every platform as `install` would there. The criteria's platform matters only to the notes. */
export function lockPackage(
  found: FoundPackage,
  source: LockedSource,
  criteria: Criteria,
): { locked: LockedPackage; notes: string[] } {
  const { definition } = found;
  const { choices, notes } = isMetaPackage(definition)
    ? { choices: [], notes: [] }
    : choose(definition, criteria);
  const releases = new Map<string, LockedRelease>();
  for (const [platform, selection] of choices) {
    const { release, asset, rule } = selection;
    const { version } = release;
    const locked = releases.get(version) ?? { version, assets: {}, installs: {} };
    const { rules = {} } =
      definition.installs.findLast((entry) => compareVersions(entry.version, version) <= 0) ?? {};
    // The keys that served this platform stay the best ones when the unused keys are left out.
    const { target } = selection;
    locked.assets[bestKey(release.assets, target) as string] = bareAsset(asset);
    locked.installs[(bestKey(rules, target) ?? bestKey(rules, platform)) as string] = lockedRule(rule);
    releases.set(version, locked);
  }
  const { depends, provides, replaces, env, postInstall, license, message } = definition;
  const optional = {
    ...{ depends, provides, replaces, env },
    extra_files: extraFilesOf(found, choices),
    post_install: postInstall,
    license,
    message,
  };
  return { locked: { source, releases: [...releases.values()], ...withoutEmpty(optional) }, notes };
}

/** Newest release first. */
function choose(
  definition: PackageDefinition,
  criteria: Criteria,
): { choices: [Platform, Selection][]; notes: string[] } {
  const keys = Object.assign({}, ...definition.releases.map(({ assets }) => assets));
  const isOffered = (platform: Platform): boolean => runnableKey(keys, platform) !== undefined;
  const unserved = new Set(everyPlatform().filter(isOffered));
  const choices: [Platform, Selection][] = [];
  const notes: string[] = [];
  for (const release of definition.releases.toReversed()) {
    if (unserved.size === 0) break;
    if (!isAllowed(release, criteria)) continue;
    const until = coolingUntil(release, criteria.cooldownDays, criteria.now);
    if (until && !criteria.knownVersions?.includes(release.version)) {
      if (choices.length === 0) notes[0] ??= cooldownNote(definition.name, release, until);
      continue;
    }
    for (const platform of unserved) {
      const selection = selectAsset(definition, release, platform);
      if (typeof selection === "string") continue;
      choices.push([platform, selection]);
      unserved.delete(platform);
    }
  }
  // With nothing for any platform there is nothing for this one, and that selection's error says why.
  const version = (choices[0]?.[1] ?? selectRelease(definition, criteria)).release.version;
  return { choices, notes: notes.map((note) => `${note}; locking ${version}`) };
}

/** Each set of mappings is read once, however many platforms share it, since the files may be large. */
function extraFilesOf(
  found: FoundPackage,
  choices: readonly [Platform, Selection][],
): LockedPackage["extra_files"] {
  const bySources = new Map<string, Mapping[]>();
  for (const [platform, { asset, rule }] of choices) {
    const mappings = compileMappings(
      rule.extraFiles,
      variablesFor(found.definition.name, platform, asset.url),
    );
    if (mappings.length > 0) bySources.set(JSON.stringify(mappings), mappings);
  }
  const files = [...bySources.values()].flatMap((mappings) => found.extraFiles?.(mappings) ?? []);
  return Object.fromEntries(
    files.map(({ path, mode, base64 }) => [path, { executable: mode === 0o755, base64 }]),
  );
}

function lockedRule({ strip, files, extraFiles, infer }: InstallRule): LockedRule {
  const inference = infer && infer > 1 ? { infer: 1, infer_revision: infer } : { infer };
  return withoutEmpty({ strip, files, extra_files: extraFiles, ...inference });
}

function withoutEmpty<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as Partial<T>;
}

function isEmpty(value: unknown): boolean {
  return !value || (typeof value === "object" && Object.keys(value).length === 0);
}
