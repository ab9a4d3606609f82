import type { Outcome } from "../../pipeline/outcome.js";
import type { ChangeSummary } from "../../prefix/transaction/transaction.js";
import type { Failure } from "../../system/error.js";
import type { JsonFlag } from "../command.js";
import type { Terminal, Text } from "./terminal.js";

const VERBS = {
  install: "Installed",
  upgrade: "Upgraded",
  downgrade: "Downgraded",
  reinstall: "Reinstalled",
  remove: "Removed",
  mark: "Marked",
} as const;

/** Prints what the pipeline did, and gives the exit code. `extra` joins the JSON. */
export function reportOutcome(
  terminal: Terminal,
  outcome: Outcome,
  { json }: JsonFlag,
  extra: object = {},
): number {
  const { changes, failures, dryRun, transaction = null } = outcome;
  if (json)
    terminal.json({ dry_run: dryRun, transaction, changes, failures: failures.map(failureJson), ...extra });
  else {
    for (const change of changes) {
      if (dryRun) terminal.print(`Would ${change.action} `, ...describeChange(change));
      else terminal.announce({ text: VERBS[change.action], style: "green" }, " ", ...describeChange(change));
    }
  }
  return reportFailures(terminal, failures);
}

export function describeChange({ action, name, from, to, requirement }: ChangeSummary): Text[] {
  const versions = from && to && from !== to ? `${from} -> ${to}` : (to ?? from);
  return [
    { text: name, style: "bold" },
    versions ? ` ${versions}` : "",
    action === "mark" ? ` as wanted at ${requirement}` : "",
  ];
}

export function reportFailures(terminal: Terminal, failures: readonly Failure[]): number {
  for (const { error } of failures) terminal.error(error);
  return failures.length > 0 ? 1 : 0;
}

export function changedNothing({ changes, failures }: Outcome): boolean {
  return changes.length === 0 && failures.length === 0;
}

export function failureJson({ name, error: { code, message, hint } }: Failure): object {
  return { name, code, message, hint };
}
