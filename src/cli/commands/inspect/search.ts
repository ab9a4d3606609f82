import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { oneLine } from "../../output/format.js";

export const searchCommand: CommandDefinition<JsonFlag> = {
  name: "search",
  summary: "Find packages by name, description or command",
  arguments: "<QUERY>",
  options: [JSON_OPTION],
  examples: [
    ["clyde search grep", "in names and descriptions"],
    ["clyde search 'git-*'", "by a glob"],
    ["clyde search cmd:rg", "the package that provides a command"],
  ],
  async run({ context, terminal, words: [query = ""], options }) {
    const { search, whereElseToSearch } = await import("../../../operations/inspect/search.js");
    const matches = await search(context, query);
    if (options.json) terminal.json(matches);
    else if (matches.length === 0)
      terminal.note(
        [`No package matches "${query}"`, await whereElseToSearch(context)].filter(Boolean).join("; "),
      );
    else
      terminal.printLines(
        matches.map(({ name, description, store, package: fullName, unavailable }) => [
          { text: oneLine(name), style: "bold" },
          `: ${oneLine(description)}`,
          fullName && !name.includes("/") ? ` (${store}/${oneLine(fullName)})` : "",
          unavailable ? { text: ` [${unavailable}]`, style: "yellow" } : "",
        ]),
      );
    return 0;
  },
};
