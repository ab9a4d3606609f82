import * as v from "valibot";
import type { Context } from "../../context/context.js";
import { definitionOf, knownPartsOf } from "../../package/definition/parse-package.js";
import { packageFileSchema } from "../../package/definition/schema.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { compareText } from "../../system/order.js";
import { didYouMean } from "../../system/suggest.js";
import { problemOf, YamlDocument } from "../../yaml/yaml-document.js";
import { packageFilesOf, readPackageText } from "../package-files.js";
import type { LintFinding, Subject } from "./finding.js";
import { lintConflicts } from "./lint-conflicts.js";
import { lintDependencies } from "./lint-dependencies.js";
import { lintInstalls } from "./lint-installs.js";
import { lintKeys } from "./lint-keys.js";
import { lintProvenance } from "./lint-provenance.js";
import { lintReleases } from "./lint-releases.js";
import { lintBuild, lintFetcher } from "./lint-upkeep.js";
import { LINT_RULES } from "./rules.js";

export interface LintReport {
  files: string[];
  /** By file, then by line. */
  findings: LintFinding[];
}

/** Finds what is wrong with package files, without the network. */
export async function lint(
  context: Context,
  paths: readonly string[],
  { ignore = [] }: { ignore?: readonly string[] | undefined } = {},
): Promise<LintReport> {
  ignore.forEach(checkRuleName);
  const files = packageFilesOf(context, paths);
  const findings: LintFinding[] = [];
  const subjects = files.flatMap((file) => readSubject(context, file, findings) ?? []);
  for (const subject of subjects) {
    for (const lintPart of [lintKeys, lintReleases, lintProvenance, lintInstalls, lintFetcher, lintBuild])
      lintPart(subject);
    await lintDependencies(context, subject, subjects);
  }
  lintConflicts(subjects);
  findings.sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
  return { files, findings: findings.filter(({ rule }) => !ignore.includes(rule)) };
}

function checkRuleName(name: string): void {
  const names = Object.keys(LINT_RULES);
  if (names.includes(name)) return;
  throw new ClydeError("usage", `there is no lint rule named ${name}`, {
    hint: didYouMean(name, names) ?? `the rules are ${names.join(", ")}`,
  });
}

/** `undefined` for a file that does not fit the schema. Every place where it does not is reported. */
function readSubject(context: Context, file: string, findings: LintFinding[]): Subject | undefined {
  try {
    const yaml = new YamlDocument(readPackageText(context, file), file, context.settings.max_yaml_aliases);
    const report: Subject["report"] = (rule, path, message) => {
      const { line, col } = yaml.locate(path);
      findings.push({ file, line, column: col, severity: LINT_RULES[rule], rule, message });
    };
    const { issues } = v.safeParse(packageFileSchema, knownPartsOf(yaml));
    for (const { path, message } of (issues ?? []).map(problemOf))
      report("schema", path, `${path.join(".")}: ${message}`);
    if (issues) return undefined;
    return { file, yaml, data: yaml.data() as Subject["data"], definition: definitionOf(yaml), report };
  } catch (thrown) {
    const error = toClydeError(thrown);
    if (error.code !== "invalid-file" && error.code !== "limit") throw error;
    const [, line = 1, column = 1, message = error.message] =
      /^:(\d+)(?::(\d+))?: (.*)/s.exec(error.message.slice(file.length)) ?? [];
    findings.push({
      file,
      line: Number(line),
      column: Number(column),
      severity: "error",
      rule: "schema",
      message,
    });
    return undefined;
  }
}
