import { packageFileSchema } from "../../package/definition/schema.js";
import { ARCHS, normalisePlatformKey, SYSTEMS } from "../../package/platform/platform.js";
import { didYouMean } from "../../system/suggest.js";
import type { KeyPath } from "../../yaml/yaml-document.js";
import { nameFromPath } from "../package-files.js";
import { entriesOf, platformsPath, type Subject, valueAt } from "./finding.js";

const PLATFORM_KEYS = ["any", ...ARCHS].flatMap((arch) => ["any", ...SYSTEMS].map((os) => `${arch}-${os}`));
const ENTRY_KEYS = {
  releases: ["url", "sha256", "provenance"],
  installs: ["strip", "files", "extra_files", "tests"],
};

/** Installing ignores what it does not know, so a misspelt key shows nowhere else. */
export function lintKeys(subject: Subject): void {
  const { data, definition, file, report } = subject;
  const allowOnly = (path: KeyPath, known: readonly string[]): void => {
    for (const [key] of entriesOf(valueAt(data, path))) {
      if (!known.includes(key)) report("unknown-key", [...path, key], ignored("key", key, known));
    }
  };
  allowOnly([], Object.keys(packageFileSchema.entries));
  allowOnly(["fetcher"], ["arch", "os", "include", "base_url"]);
  for (const section of ["releases", "installs"] as const) {
    for (const { version } of definition[section]) {
      const path = platformsPath(subject, section, version);
      if (path.length > 2) allowOnly([section, version], ["added_at", "provenance", "assets"]);
      for (const [key] of entriesOf(valueAt(data, path))) {
        if (normalisePlatformKey(key)) allowOnly([...path, key], ENTRY_KEYS[section]);
        else report("unknown-platform", [...path, key], ignored("platform", key, PLATFORM_KEYS));
      }
    }
  }
  if (definition.name !== nameFromPath(file))
    report("name", ["name"], `a store offers this file as ${nameFromPath(file)}, not as ${definition.name}`);
}

function ignored(kind: string, key: string, known: readonly string[]): string {
  return [`the unknown ${kind} "${key}" is ignored`, didYouMean(key, known)].filter(Boolean).join("; ");
}
