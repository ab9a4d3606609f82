import { type ChangeFlags, type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { changedNothing, reportOutcome } from "../../output/outcome.js";
import { wholeNumber } from "../../whole-number.js";

export const rollbackCommand: CommandDefinition<ChangeFlags> = {
  name: "rollback",
  summary: "Return the prefix to an earlier state, with no download",
  arguments: "[ID]",
  options: [DRY_RUN_OPTION, JSON_OPTION],
  examples: [
    ["clyde rollback", "undo the last change; run it again to redo"],
    ["clyde rollback 7", "return to how things were just after transaction 7"],
  ],
  async run({ context, terminal, words: [word], options }) {
    const { rollback } = await import("../../../operations/install/rollback.js");
    const id = word === undefined ? undefined : wholeNumber(word, "the ID", "`clyde history` lists the IDs");
    const outcome = await rollback(context, id, options);
    if (changedNothing(outcome) && !options.json)
      terminal.announce("The packages are already as they were then");
    return reportOutcome(terminal, outcome, options);
  },
};
