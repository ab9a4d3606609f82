import type { Context } from "../../context/context.js";
import type { PackageDetails } from "../../operations/inspect/show.js";
import { type PackageDefinition, provenanceOf } from "../../package/definition/definition.js";
import { type Platform, runnableKey } from "../../package/platform/platform.js";
import { describeRule, describeSigner } from "../../package/provenance.js";
import { describeOrigin } from "../../package/resolution.js";
import { coolingUntil } from "../../package/select-release.js";
import type { Installed } from "../../prefix/database.js";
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
    ...(installed?.signers && { signers: installed.signers }),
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
    "Signed by": installed?.signers?.map(describeSigner).join(" and "),
    Provenance: installed?.signers ? undefined : declaredProvenance(definition, host.platform, installed),
    License: definition.license,
    Depends: depends.join(", ") || undefined,
    From: describeOrigin(origin),
  });
  const versions = definition.releases.toReversed().map((release): Text[] => {
    const until = coolingUntil(release, settings.cooldown_days, host.now);
    return [
      `- ${release.version} (${Object.keys(release.assets).sort().join(", ")})`,
      release.addedAt ? `, ${formatDay(new Date(release.addedAt))}` : "",
      until ? { text: `, in cooldown, installable from ${formatDay(until)}`, style: "yellow" } : "",
    ];
  });
  return [
    ...fields.flatMap(([label, value]): Text[][] =>
      value === undefined ? [] : [[{ text: `${label}:`, style: "bold" }, ` ${oneLine(value)}`]],
    ),
    ...(versions.length > 0 ? [[{ text: "Available versions:", style: "bold" } as const], ...versions] : []),
  ];
}

/** What the installed release, or else the newest, is said to have. Nothing of it has been verified. */
function declaredProvenance(
  definition: PackageDefinition,
  platform: Platform,
  installed: Installed | undefined,
): string | undefined {
  const { releases } = definition;
  const release = releases.find(({ version }) => version === installed?.version) ?? releases.at(-1);
  const asset = release?.assets[runnableKey(release.assets, platform) ?? ""];
  const rules =
    release && asset ? provenanceOf(definition, release, asset).filter((rule) => !("optional" in rule)) : [];
  if (rules.length === 0) return undefined;
  return `not verified${installed ? "" : " yet"}; ${release?.version} declares ${rules.map(describeRule).join("; and ")}`;
}
