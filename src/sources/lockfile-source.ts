import type { LockedPackage, LockedRelease, LockedSource } from "../manifest/lockfile/lockfile.js";
import type { PackageDefinition } from "../package/definition/definition.js";
import { META_VERSION } from "../package/definition/definition.js";
import { compileMappings, destinationOf } from "../package/mapping/mapping.js";
import { variablesFor } from "../package/mapping/variables.js";
import { type Platform, platformName } from "../package/platform/platform.js";
import type { PackageLocator } from "../package/request.js";
import type { Origin, Resolution } from "../package/resolution.js";
import { selectAsset } from "../package/select-release.js";
import { compareVersions } from "../package/version/version.js";
import { ClydeError } from "../system/error.js";
import { byPath, resolutionOf } from "./resolution-of.js";

export function lockedVersions({ releases }: LockedPackage): string[] {
  return releases.length > 0 ? releases.map(({ version }) => version) : [META_VERSION];
}

/** Whether a locked package is the one that this locator means. A bare name means it wherever it is from. */
export function isFrom(source: LockedSource, locator: PackageLocator): boolean {
  if (locator.kind === "file") return "file" in source && source.file === locator.path;
  if (locator.kind === "forge")
    return "forge" in source && source.forge === locator.project && source.asset === locator.asset;
  return "store" in source && (locator.store ?? source.store) === source.store;
}

export function originOf(source: LockedSource, pathOf: (written: string) => string): Origin {
  if ("store" in source) return { kind: "store", store: source.store };
  if ("file" in source) return { kind: "file", path: pathOf(source.file) };
  return { kind: "forge", project: source.forge, ...(source.asset && { asset: source.asset }) };
}

/** What the lock gives a platform, with notes on whatever the user might not expect. */
export function resolveLocked(
  name: string,
  locked: LockedPackage,
  origin: Origin,
  platform: Platform,
): { resolution: Resolution; notes: string[] } {
  const definition = definitionOf(name, locked);
  if (locked.releases.length === 0) {
    return { resolution: resolutionOf({ definition, origin }, undefined, platform), notes: [] };
  }
  const selections = definition.releases
    .map((release) => selectAsset(definition, release, platform))
    .reverse();
  const selection = selections.find((candidate) => typeof candidate !== "string");
  if (!selection) {
    const message = `the lock has no release of ${name} with an asset for ${platformName(platform)}`;
    throw new ClydeError("no-release", message, {
      hint: `limit it with \`platforms:\` in the manifest, or run \`clyde lock --upgrade ${name}\` if there is one by now`,
    });
  }
  const resolution = resolutionOf({ definition, origin }, selection, platform);
  const notes = [
    selection !== selections[0] &&
      `${name} ${definition.releases.at(-1)?.version} has no asset for ${resolution.platform}; taking ${resolution.version}`,
    selection.emulated &&
      `${name} ${resolution.version} has no ${resolution.platform} asset; taking the x86_64 one, which runs under emulation`,
  ].filter((note) => note !== false);
  return { resolution: { ...resolution, extraContent: extraContentOf(locked, resolution, platform) }, notes };
}

function extraContentOf(
  locked: LockedPackage,
  resolution: Resolution,
  platform: Platform,
): Resolution["extraContent"] {
  const variables = variablesFor(resolution.name, platform, resolution.asset?.url ?? "");
  const mappings = compileMappings(resolution.extraFiles, variables);
  return Object.entries(locked.extra_files ?? {})
    .filter(([path]) => mappings.some((mapping) => destinationOf(mapping, path) !== undefined))
    .map(([path, { executable, base64 }]) => ({ path, mode: executable ? 0o755 : 0o644, base64 }))
    .sort(byPath);
}

function definitionOf(name: string, locked: LockedPackage): PackageDefinition {
  const { depends = {}, post_install: postInstall = [], license, message } = locked;
  const releases = locked.releases.toSorted((a, b) => compareVersions(a.version, b.version));
  return {
    ...{ name, description: "", homepage: "", repository: "", fetcher: { kind: "Off" } },
    ...{ depends, postInstall, license, message },
    releases: releases.map(({ version, assets }) => ({ version, addedAt: null, assets })),
    installs: releases.map(({ version, installs }) => ({ version, rules: rulesOf(installs) })),
  };
}

function rulesOf(installs: LockedRelease["installs"]): PackageDefinition["installs"][number]["rules"] {
  return Object.fromEntries(
    Object.entries(installs).map(([key, { strip = 0, files = {}, extra_files: extraFiles = {}, infer }]) => [
      key,
      { strip, files, extraFiles, infer, tests: [] },
    ]),
  );
}
