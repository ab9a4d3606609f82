import {
  type ChangeFlags,
  type CommandDefinition,
  DRY_RUN_OPTION,
  JSON_OPTION,
  OFFLINE_OPTION,
} from "../../command.js";
import { changedNothing, reportOutcome } from "../../output/outcome.js";

export const repairCommand: CommandDefinition<ChangeFlags> = {
  name: "repair",
  summary: "Restore the recorded version of damaged packages",
  arguments: "[NAME...]",
  completes: "installed",
  options: [OFFLINE_OPTION, DRY_RUN_OPTION, JSON_OPTION],
  examples: [["clyde repair", "restore whatever `clyde verify` reports"]],
  async run({ context, terminal, words, options }) {
    const { repair } = await import("../../../operations/install/repair.js");
    const outcome = await repair(context, words, options);
    if (changedNothing(outcome) && !options.json) terminal.announce("Nothing to repair");
    return reportOutcome(terminal, outcome, options);
  },
};
