import type { LockReport } from "../../../operations/manifest/steps/update-lock.js";
import type { SyncOutcome } from "../../../operations/manifest/sync.js";
import type { ChangeFlags } from "../../command.js";
import { reportOutcome } from "../../output/outcome.js";
import type { Terminal } from "../../output/terminal.js";

/** Prints what a sync did to the prefix and the files, and gives the exit code. */
export function reportSync(
  terminal: Terminal,
  outcome: SyncOutcome & { edited?: boolean },
  flags: ChangeFlags,
): number {
  const { manifest, lock, edited, dryRun } = outcome;
  const exitCode = reportOutcome(terminal, outcome, flags, { manifest, edited, lock });
  if (flags.json) return exitCode;
  if (edited) reportWritten(terminal, manifest, dryRun);
  if (dryRun) reportLockChanges(terminal, lock, dryRun);
  if (lock.changed) reportWritten(terminal, lock.file, dryRun);
  if (exitCode === 0 && !edited && !differs(outcome)) terminal.announce("Already in sync");
  return exitCode;
}

export function differs({ changes, lock }: SyncOutcome): boolean {
  return changes.length > 0 || lock.changed;
}

export function reportLockChanges(terminal: Terminal, { changes }: LockReport, dryRun: boolean): void {
  for (const { name, from, to } of changes) {
    const subject = [
      { text: name, style: "bold" } as const,
      ` ${from && to && from !== to ? `${from} -> ${to}` : (to ?? from)}`,
    ];
    if (dryRun) terminal.print(to ? "Would lock " : "Would unlock ", ...subject);
    else terminal.announce({ text: to ? "Locked" : "Unlocked", style: "green" }, " ", ...subject);
  }
}

export function reportWritten(terminal: Terminal, file: string, dryRun: boolean): void {
  if (dryRun) terminal.print(`Would write ${file}`);
  else terminal.announce({ text: "Wrote", style: "green" }, ` ${file}`);
}
