import { ClydeError } from "../system/error.js";
import {
  type Asset,
  type InstallRule,
  type PackageDefinition,
  type Release,
  SHA256_PATTERN,
} from "./definition/definition.js";
import {
  bestKey,
  type Platform,
  platformName,
  runnablePlatforms,
  substituteNote,
} from "./platform/platform.js";
import { ANY_VERSION, satisfies } from "./version/requirement.js";
import { compareVersions } from "./version/version.js";

export interface Selection {
  release: Release;
  asset: Asset;
  rule: InstallRule;
  /** The platform that the asset is for. */
  target: Platform;
  emulated: boolean;
}

export interface Criteria {
  requirement: string;
  platform: Platform;
  cooldownDays: number;
  now: Date;
  /** Installed or locked already, so the cooldown does not hold them back. */
  knownVersions?: readonly string[];
}

const DAY_MS = 86_400_000;

export function installRuleFor(
  definition: PackageDefinition,
  version: string,
  platform: Platform,
): InstallRule | undefined {
  const rules =
    definition.installs.findLast((entry) => compareVersions(entry.version, version) <= 0)?.rules ?? {};
  return rules[bestKey(rules, platform) ?? ""];
}

/** What a release offers a platform, or the reason why it offers nothing. */
export function selectAsset(
  definition: PackageDefinition,
  release: Release,
  platform: Platform,
): Selection | string {
  let reason = `has no asset for ${platformName(platform)}`;
  for (const target of runnablePlatforms(platform)) {
    const asset = release.assets[bestKey(release.assets, target) ?? ""];
    if (!asset) continue;
    const rule =
      installRuleFor(definition, release.version, target) ??
      installRuleFor(definition, release.version, platform);
    if (!SHA256_PATTERN.test(asset.sha256)) reason = `has no valid sha256 for ${platformName(platform)}`;
    else if (!rule) reason = `has no install rule for ${platformName(platform)}`;
    else return { release, asset, rule, target, emulated: target.arch !== platform.arch };
  }
  return reason;
}

/** When a release leaves the cooldown, or `undefined` if it has. */
export function coolingUntil({ addedAt }: Release, cooldownDays: number, now: Date): Date | undefined {
  if (addedAt === null || cooldownDays === 0) return undefined;
  const until = Date.parse(addedAt) + cooldownDays * DAY_MS;
  return until > now.getTime() ? new Date(until) : undefined;
}

export function cooldownNote(name: string, { version }: Release, until: Date): string {
  return `${name} ${version} is in cooldown until ${until.toISOString().slice(0, 10)}`;
}

/** `*` takes a pre-release only if it is known already. */
export function isAllowed({ version }: Release, { requirement, knownVersions }: Criteria): boolean {
  return (
    satisfies(version, requirement) ||
    (requirement === ANY_VERSION && knownVersions?.includes(version) === true)
  );
}

/** The newest release that meets the criteria, with a note on whatever the user might not expect. */
export function selectRelease(
  definition: PackageDefinition,
  criteria: Criteria,
): Selection & { notes: string[] } {
  const { name, releases } = definition;
  const passedOver: { reason: string; cooling: boolean }[] = [];
  for (let index = releases.length - 1; index >= 0; index--) {
    const release = releases[index] as Release;
    if (!isAllowed(release, criteria)) continue;
    const selection = selectAsset(definition, release, criteria.platform);
    const until = coolingUntil(release, criteria.cooldownDays, criteria.now);
    if (typeof selection === "string") {
      passedOver.push({ reason: `${name} ${release.version} ${selection}`, cooling: false });
    } else if (until && !criteria.knownVersions?.includes(release.version)) {
      passedOver.push({ reason: cooldownNote(name, release, until), cooling: true });
    } else {
      const notes = passedOver.slice(0, 1).map(({ reason }) => `${reason}; taking ${release.version}`);
      if (selection.target !== criteria.platform)
        notes.push(`${name} ${release.version} ${substituteNote(criteria.platform, selection.target)}`);
      return { ...selection, notes };
    }
  }
  const cooling = passedOver.findLast((release) => release.cooling);
  if (cooling) {
    throw new ClydeError("no-release", cooling.reason, {
      hint: "wait, or set CLYDE_COOLDOWN_DAYS=0 to take it now",
    });
  }
  if (passedOver[0]) {
    throw new ClydeError("no-release", passedOver[0].reason, {
      hint: `\`clyde show ${name}\` lists each version's platforms`,
    });
  }
  const newest = releases.slice(-5).map(({ version }) => version);
  throw new ClydeError("no-release", `no release of ${name} matches ${criteria.requirement}`, {
    hint:
      newest.length > 0
        ? `the newest are ${newest.join(", ")}; ask for one like ${name}@=${newest.at(-1)}`
        : "its package file lists no releases",
  });
}
