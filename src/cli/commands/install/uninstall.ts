import { type ChangeFlags, type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { reportOutcome } from "../../output/outcome.js";

export const uninstallCommand: CommandDefinition<ChangeFlags> = {
  name: "uninstall",
  aliases: ["remove"],
  summary: "Remove packages, and the dependencies that nothing else needs",
  arguments: "<NAME...>",
  completes: "installed",
  options: [DRY_RUN_OPTION, JSON_OPTION],
  examples: [["clyde uninstall just esbuild", "remove two tools"]],
  async run({ context, terminal, words, options }) {
    const { uninstall } = await import("../../../operations/install/uninstall.js");
    return reportOutcome(terminal, await uninstall(context, words, options), options);
  },
};
