import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";

export const ownsCommand: CommandDefinition<JsonFlag> = {
  name: "owns",
  summary: "Name the package that owns a path or a command",
  arguments: "<PATH|COMMAND>",
  completes: "files",
  options: [JSON_OPTION],
  examples: [
    ["clyde owns rg", "a command"],
    ["clyde owns share/man/man1/rg.1", "a path, from the working folder or from the prefix"],
  ],
  async run({ context, terminal, words: [target = ""], options }) {
    const { owns } = await import("../../../operations/inspect/owns.js");
    const owners = owns(context, target);
    if (options.json) terminal.json(owners);
    else
      terminal.printLines(
        owners.map(({ name, version, path }) => [{ text: name, style: "bold" }, ` ${version} owns ${path}`]),
      );
    return 0;
  },
};
