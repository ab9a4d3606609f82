import type { PackageDefinition } from "../../package/definition/definition.js";
import { normalisePlatformKey } from "../../package/platform/platform.js";
import { isObject } from "../../system/versioned-json.js";
import type { KeyPath, YamlDocument } from "../../yaml/yaml-document.js";
import type { LintRule } from "./rules.js";

export interface LintFinding {
  file: string;
  line: number;
  column: number;
  severity: "error" | "warning";
  rule: LintRule;
  message: string;
}

/** A package file that parses. */
export interface Subject {
  file: string;
  /** As written, where the definition has normalised it. */
  data: Record<string, unknown>;
  yaml: YamlDocument;
  definition: PackageDefinition;
  report(rule: LintRule, path: KeyPath, message: string): void;
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (isObject(value) ? value[key] : undefined), data);
}

/** The mapping whose keys are platforms, in a release of either form or in an `installs` entry. */
export function platformsPath({ data }: Subject, section: "releases" | "installs", version: string): KeyPath {
  const isDated = section === "releases" && valueAt(data, [section, version, "assets"]) !== undefined;
  return isDated ? [section, version, "assets"] : [section, version];
}

/** Finds a platform's entry, however the file spells its key. */
export function platformPath(
  subject: Subject,
  section: "releases" | "installs",
  version: string,
  platform: string,
): KeyPath {
  const path = platformsPath(subject, section, version);
  const written = entriesOf(valueAt(subject.data, path)).findLast(
    ([key]) => normalisePlatformKey(key) === platform,
  );
  return [...path, written?.[0] ?? platform];
}
