import type { CommandDefinition } from "../../command.js";

export const namesCommand: CommandDefinition<object> = {
  name: "__names",
  summary: "Print the names that a shell offers, one a line",
  arguments: "<KIND> [WORD]",
  hidden: true,
  // Tab must answer at once, and change nothing.
  skipsRecovery: true,
  examples: [["clyde __names packages main/", "the packages of one store"]],
  async run({ context, terminal, words: [kind = "", word = ""] }) {
    const { namesToOffer } = await import("../../../operations/setup/names.js");
    terminal.printLines((await namesToOffer(context, kind, word)).map((name) => [name]));
    return 0;
  },
};
