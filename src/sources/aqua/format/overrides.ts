import type { Platform } from "../../../package/platform/platform.js";
import type { EntryFields, PlatformOverride, RegistryEntry, VersionFields } from "./entry.js";
import { holds } from "./expression.js";
import { withoutPrefix } from "./tokens.js";

/** A platform in the registry's words. */
export interface GoPlatform {
  os: string;
  arch: string;
  libc: string | undefined;
}

/** In these, an empty text inherits. In any other field it clears. */
const NEVER_EMPTY = new Set(["type", "repo_owner", "repo_name", "asset", "url", "path", "format"]);

export function goPlatformOf({ os, arch, libc }: Platform): GoPlatform {
  return {
    os: os === "macos" ? "darwin" : os,
    arch: arch === "x86_64" ? "amd64" : arch === "aarch64" ? "arm64" : arch,
    libc: libc === "gnu" ? "glibc" : libc,
  };
}

/** The entry as it applies to one tag. */
export function entryAt(entry: RegistryEntry, tag: string): RegistryEntry {
  if (!entry.version_constraint) return entry;
  const match = [entry, ...(entry.version_overrides ?? [])].find((candidate) =>
    covers(entry, candidate, tag),
  );
  return match ? laidOn(entry, match) : entry;
}

/** Whether a list of versions has the tag. One that is asked for by name need not be listed. */
export function isListed(entry: RegistryEntry, tag: string): boolean {
  const candidates = entry.version_constraint ? [entry, ...(entry.version_overrides ?? [])] : [entry];
  const match = candidates.find((candidate) => {
    const filter = candidate.version_filter ?? entry.version_filter;
    const input = { Version: tag, SemVer: semVerOf({ ...entry, ...candidate }, tag), subject: tag };
    return covers(entry, candidate, tag) && (!filter || holds(filter, input));
  });
  const { no_asset: hasNoAsset, error_message: message } = laidOn(entry, match ?? {});
  return match !== undefined && !hasNoAsset && !message;
}

export function semVerOf({ version_prefix: prefix = "" }: VersionFields, tag: string): string {
  return withoutPrefix(tag, prefix);
}

function covers(entry: RegistryEntry, candidate: VersionFields, tag: string): boolean {
  const { version_prefix: prefix = entry.version_prefix ?? "", version_constraint: constraint } = candidate;
  if (!tag.startsWith(prefix)) return false;
  const SemVer = tag.slice(prefix.length);
  return constraint ? holds(constraint, { Version: tag, SemVer, subject: SemVer }) : candidate === entry;
}

/** An entry for one tag, as it applies to one platform. */
export function entryOn(entry: RegistryEntry, platform: GoPlatform): RegistryEntry {
  const format = entry.format_overrides?.find(({ goos }) => goos === platform.os)?.format;
  const base = format ? { ...entry, format } : entry;
  const override = entry.overrides?.find((candidate) => fits(candidate, platform));
  if (!override) return base;
  return { ...laidOn(base, override), replacements: { ...entry.replacements, ...override.replacements } };
}

export function isEmulated(entry: VersionFields, { os, arch }: GoPlatform): boolean {
  const emulates = os === "darwin" ? entry.rosetta2 : os === "windows" && entry.windows_arm_emulation;
  return arch === "arm64" && emulates === true;
}

export function isSupported(entry: VersionFields, platform: GoPlatform): boolean {
  const { supported_envs: envs = ["all"] } = entry;
  return (
    isAmong(envs, platform) || (isEmulated(entry, platform) && isAmong(envs, { ...platform, arch: "amd64" }))
  );
}

function fits({ goos, goarch, envs, variants = [] }: PlatformOverride, platform: GoPlatform): boolean {
  return (
    (!goos || goos === platform.os) &&
    (!goarch || goarch === platform.arch) &&
    (!envs || isAmong(envs, platform)) &&
    variants.every(({ key, value }) => key === "libc" && value === platform.libc)
  );
}

function isAmong(envs: readonly string[], { os, arch }: GoPlatform): boolean {
  return envs.some((env) => env === "all" || env === os || env === arch || env === `${os}/${arch}`);
}

function laidOn(entry: RegistryEntry, override: EntryFields): RegistryEntry {
  const given = Object.entries(override).filter(([key, value]) => value !== "" || !NEVER_EMPTY.has(key));
  return { ...entry, ...Object.fromEntries(given) };
}
