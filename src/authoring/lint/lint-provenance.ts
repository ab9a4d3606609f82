import { provenanceOf, type Release } from "../../package/definition/definition.js";
import { PROVENANCE_KINDS } from "../../package/definition/provenance-schema.js";
import type { ProvenanceRule } from "../../package/provenance.js";
import { identityPattern } from "../../provenance/sigstore/identity-pattern.js";
import { messageOf } from "../../system/error.js";
import { didYouMean } from "../../system/suggest.js";
import type { KeyPath } from "../../yaml/yaml-document.js";
import { platformPath, type Subject } from "./finding.js";

export function lintProvenance(subject: Subject): void {
  const { definition, report } = subject;
  const lintList = (owner: KeyPath, rules: readonly ProvenanceRule[] = []): void => {
    for (const [index, rule] of rules.entries()) lintRule(subject, [...owner, "provenance", index], rule);
  };
  lintList([], definition.provenance);
  for (const { version, provenance, assets } of definition.releases) {
    lintList(["releases", version], provenance);
    for (const [key, asset] of Object.entries(assets))
      lintList(platformPath(subject, "releases", version, key), asset.provenance);
  }
  const isSigned = (release: Release, key: string): boolean => {
    const asset = release.assets[key];
    return asset !== undefined && provenanceOf(definition, release, asset).length > 0;
  };
  for (const [index, release] of definition.releases.entries()) {
    const previous = definition.releases[index - 1];
    const lost = Object.keys(release.assets).filter(
      (key) => previous && isSigned(previous, key) && !isSigned(release, key),
    );
    if (lost.length === 0) continue;
    const message = `${release.version} has no provenance for ${lost.join(", ")}, so an upgrade from ${previous?.version} will be refused`;
    report("weak-provenance", ["releases", release.version], message);
  }
}

function lintRule({ report }: Subject, path: KeyPath, rule: ProvenanceRule): void {
  if (rule.kind === "unknown") {
    const advice = didYouMean(rule.name, PROVENANCE_KINDS) ?? `the kinds are ${PROVENANCE_KINDS.join(", ")}`;
    report(
      "provenance",
      [...path, "kind"],
      `the unknown kind "${rule.name}" refuses every install; ${advice}`,
    );
  }
  for (const [key, value] of Object.entries(rule)) {
    const isPlace = ["bundle", "signature", "checksums"].includes(key) && typeof value === "string";
    if (isPlace && /^(?!https?:|file:)[a-z][\w+.-]*:/i.test(value))
      report("url", [...path, key], `"${value}" is not an http, https or file URL`);
  }
  if (!("identityRegexp" in rule)) return;
  try {
    identityPattern(rule.identityRegexp.replace(/\$\{\w+\}/g, "0"));
  } catch (error) {
    report("provenance", [...path, "identity_regexp"], messageOf(error));
  }
  if (!rule.identityRegexp.startsWith("^")) {
    const message = "identity_regexp does not start with ^, so any identity that contains a match will do";
    report("weak-provenance", [...path, "identity_regexp"], message);
  }
}
