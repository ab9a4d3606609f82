import { ClydeError } from "../../../system/error.js";
import { type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { type ManifestFlags, RESOLVING_OPTIONS } from "./options.js";
import { reportLockChanges, reportWritten } from "./report.js";

export const lockCommand: CommandDefinition<ManifestFlags & { upgrade?: boolean }> = {
  name: "lock",
  summary: "Write clyde.lock for the manifest, and install nothing",
  arguments: "[NAME...]",
  completes: "installed",
  options: [
    {
      flags: "-u, --upgrade",
      summary: "refresh the stores, and move the named packages, or all, to their newest",
    },
    ...RESOLVING_OPTIONS,
    DRY_RUN_OPTION,
    JSON_OPTION,
  ],
  examples: [
    ["clyde lock", "lock what the manifest has gained, and keep the rest"],
    ["clyde lock --upgrade fd && clyde sync", "move one package, and install it"],
  ],
  async run({ context, terminal, words, options }) {
    if (words.length > 0 && !options.upgrade) {
      throw new ClydeError("usage", "names are only for --upgrade", {
        hint: `run \`clyde lock --upgrade ${words.join(" ")}\``,
      });
    }
    const { lock } = await import("../../../operations/manifest/lock.js");
    const dryRun = options.dryRun === true;
    // Offline, or after a note such as "x stays as it is", something newer may exist.
    let isInDoubt = options.upgrade === true && context.settings.offline;
    const onEvent: typeof context.report = (event) => {
      isInDoubt ||= options.upgrade === true && (event.type === "notice" || event.type === "warning");
      context.report(event);
    };
    const report = await lock(
      { ...context, report: onEvent },
      { ...options, upgrade: words.length > 0 ? words : options.upgrade },
    );
    if (options.json) terminal.json({ dry_run: dryRun, ...report });
    else if (report.changed) {
      reportLockChanges(terminal, report, dryRun);
      reportWritten(terminal, report.file, dryRun);
    } else terminal.announce(`${report.file} is ${isInDoubt ? "unchanged" : "up to date"}`);
    return 0;
  },
};
