import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { InstallRule } from "../../package/definition/definition.js";
import { compileMappings, type Mapping } from "../../package/mapping/mapping.js";
import { checkPortable } from "../../package/mapping/portable-path.js";
import { expandVariables, variablesFor } from "../../package/mapping/variables.js";
import type { Platform } from "../../package/platform/platform.js";
import { toClydeError } from "../../system/error.js";
import type { KeyPath } from "../../yaml/yaml-document.js";
import { wordsOfTest } from "../check/package-tests.js";
import { platformsServedBy } from "../platform-keys.js";
import { platformPath, type Subject } from "./finding.js";
import type { LintRule } from "./rules.js";

export function lintInstalls(subject: Subject): void {
  for (const { version, rules } of subject.definition.installs) {
    for (const [key, rule] of Object.entries(rules))
      lintRule(
        subject,
        rule,
        platformPath(subject, "installs", version, key),
        platformsServedBy(key)[0] as Platform,
      );
  }
}

function lintRule(
  { definition, file, report }: Subject,
  rule: InstallRule,
  path: KeyPath,
  platform: Platform,
): void {
  const variables = variablesFor(definition.name, platform, "asset");
  const passes = (kind: LintRule, place: KeyPath, attempt: () => unknown): boolean => {
    try {
      attempt();
      return true;
    } catch (thrown) {
      const { message, hint } = toClydeError(thrown);
      report(kind, place, kind === "unknown-variable" ? `${message}; ${hint}` : message);
      return false;
    }
  };
  const expands = (place: KeyPath, ...texts: string[]): boolean =>
    passes("unknown-variable", place, () => texts.map((text) => expandVariables(text, variables)));

  for (const [section, map] of Object.entries({ files: rule.files, extra_files: rule.extraFiles })) {
    for (const [source, destination] of Object.entries(map)) {
      const place = [...path, section, source];
      if (!expands(place, source, destination)) continue;
      passes("mapping", place, () => {
        const [mapping] = compileMappings({ [source]: destination }, variables) as [Mapping];
        checkPortable(mapping.asFile, platform);
        if (section === "extra_files" && !existsSync(join(dirname(file), section, mapping.source)))
          report("missing-file", place, `there is no extra_files/${mapping.source} beside the package file`);
      });
    }
  }
  for (const [index, test] of rule.tests.entries()) {
    const place = [...path, "tests", index];
    if (expands(place, test)) passes("test", place, () => wordsOfTest(test, variables));
  }
}
