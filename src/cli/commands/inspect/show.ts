import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";

export const showCommand: CommandDefinition<JsonFlag & { list?: boolean; size?: boolean }> = {
  name: "show",
  summary: "Describe a package and its versions",
  arguments: "<NAME>",
  completes: "packages",
  options: [
    { flags: "-l, --list", summary: "list its installed files" },
    JSON_OPTION,
    { flags: "--size", summary: "add installed_size, in bytes, to the JSON" },
  ],
  examples: [
    ["clyde show just", "what it is, and which versions there are"],
    ["clyde show --list just", "where its files are"],
  ],
  async run({ context, terminal, words, options }) {
    const { installedFiles, show } = await import("../../../operations/inspect/show.js");
    const { parseRequest } = await import("../../../package/request.js");
    const { detailsJson, detailsLines } = await import("../../output/package-details.js");
    const details = await show(context, parseRequest(words[0] as string));
    const { installed, definition } = details;
    const files = options.list && installed ? installedFiles(context, installed) : [];
    if (options.json) {
      terminal.json({
        ...detailsJson(context, details),
        ...(options.size && { installed_size: installed?.size ?? null }),
        ...(options.list && { files }),
      });
    } else if (!options.list) terminal.printLines(detailsLines(context, details));
    else if (installed) terminal.printLines(files.map((file) => [file]));
    else terminal.note(`${definition.name} is not installed, so it has no files`);
    return 0;
  },
};
