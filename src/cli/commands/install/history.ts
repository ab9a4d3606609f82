import {
  type ChangeFlags,
  type CommandDefinition,
  DRY_RUN_OPTION,
  JSON_OPTION,
  type JsonFlag,
} from "../../command.js";
import { countOf, formatSize } from "../../output/format.js";
import { describeChange } from "../../output/outcome.js";
import { wholeNumber } from "../../whole-number.js";

const pruneCommand: CommandDefinition<ChangeFlags & { keep?: string }> = {
  name: "prune",
  summary: "Free the space that the history takes",
  options: [
    { flags: "--keep <COUNT>", summary: "keep this many of the newest transactions (default: none)" },
    DRY_RUN_OPTION,
    JSON_OPTION,
  ],
  examples: [["clyde history prune --keep 1", "keep only enough to undo the last change"]],
  async run({ context, terminal, options }) {
    const { prune } = await import("../../../operations/install/history.js");
    const pruned = await prune(
      context,
      wholeNumber(options.keep ?? "0", "--keep", "write it like --keep 3"),
      options,
    );
    const amount = `${countOf(pruned.transactions.length, "transaction")} (${formatSize(pruned.bytes)})`;
    if (options.json) terminal.json(pruned);
    else if (options.dryRun) terminal.print(`Would drop ${amount}`);
    else terminal.announce(`Dropped ${amount}`);
    return 0;
  },
};

export const historyCommand: CommandDefinition<JsonFlag> = {
  name: "history",
  summary: "List the transactions that can be rolled back",
  options: [JSON_OPTION],
  subcommands: [pruneCommand],
  examples: [["clyde history", "oldest first, each with the ID that `rollback` takes"]],
  async run({ context, terminal, options }) {
    const { history } = await import("../../../operations/install/history.js");
    const entries = history(context).map(({ id, time, command, changes }) => ({
      id,
      time,
      command,
      changes,
    }));
    if (options.json) terminal.json(entries);
    else if (entries.length === 0) terminal.note("The history is empty");
    else {
      for (const { id, time, command, changes } of entries) {
        terminal.print(
          { text: String(id), style: "bold" },
          `  ${time.slice(0, 19).replace("T", " ")} UTC  clyde ${command}`,
        );
        terminal.printLines(changes.map((change) => [`     ${change.action} `, ...describeChange(change)]));
      }
    }
    return 0;
  },
};
