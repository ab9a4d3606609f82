import type { Context } from "../../context/context.js";
import type { PackageDetails } from "../../operations/inspect/show.js";
import { describeOrigin } from "../../package/resolution.js";
import { coolingUntil } from "../../package/select-release.js";
import { formatDay, formatSize, oneLine } from "./format.js";
import type { Text } from "./terminal.js";

export function detailsJson({ settings, host }: Context, { definition, installed }: PackageDetails): object {
  const { name, description, homepage, repository, releases } = definition;
  const versions = releases.map((release) => ({
    version: release.version,
    arch_os: Object.keys(release.assets).sort(),
    added_at: release.addedAt,
    installable_at: coolingUntil(release, settings.cooldown_days, host.now)?.toISOString(),
  }));
  return {
    name,
    description,
    homepage,
    repository,
    installed_version: installed?.version ?? null,
    available_versions: versions,
  };
}

export function detailsLines(
  { settings, host }: Context,
  { definition, origin, installed }: PackageDetails,
): Text[][] {
  const depends = Object.entries(definition.depends).map(([name, requirement]) => `${name} ${requirement}`);
  const fields = Object.entries({
    Name: definition.name,
    Description: definition.description,
    Homepage: definition.homepage,
    Repository: definition.repository,
    "Installed version": installed?.version,
    "Installed size": installed && formatSize(installed.size),
    License: definition.license,
    Depends: depends.join(", ") || undefined,
    From: describeOrigin(origin),
  });
  const versions = definition.releases.toReversed().map((release): Text[] => {
    const until = coolingUntil(release, settings.cooldown_days, host.now);
    return [
      `- ${release.version} (${Object.keys(release.assets).sort().join(", ")})`,
      until ? { text: ` in cooldown, installable from ${formatDay(until)}`, style: "yellow" } : "",
    ];
  });
  return [
    ...fields.flatMap(([label, value]): Text[][] =>
      value === undefined ? [] : [[{ text: `${label}:`, style: "bold" }, ` ${oneLine(value)}`]],
    ),
    ...(versions.length > 0 ? [[{ text: "Available versions:", style: "bold" } as const], ...versions] : []),
  ];
}
