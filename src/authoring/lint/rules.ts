/** An error stops some install, fetch or build. A warning is something that clyde works around or ignores. */
export const LINT_RULES = {
  schema: "error",
  checksum: "error",
  url: "error",
  "no-install-rule": "error",
  "unknown-variable": "error",
  mapping: "error",
  test: "error",
  "missing-file": "error",
  fetcher: "error",
  dependency: "error",
  "path-conflict": "error",
  provenance: "error",
  "weak-provenance": "warning",
  "unknown-key": "warning",
  "unknown-platform": "warning",
  name: "warning",
} as const;

export type LintRule = keyof typeof LINT_RULES;
