import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";

export const docCommand: CommandDefinition<JsonFlag> = {
  name: "doc",
  summary: "Read a package's documentation",
  arguments: "<NAME> [CHOICE]",
  completes: "installed",
  options: [JSON_OPTION],
  examples: [
    ["clyde doc just", "pick a doc file, a web page or a man page"],
    ["clyde doc just readme", "open one by its name or number"],
  ],
  async run({ context, terminal, words: [name = "", choice], options }) {
    const { documentsOf } = await import("../../../operations/inspect/documents.js");
    const { pickDocument, viewDocument } = await import("../../output/document-viewer.js");
    const documents = await documentsOf(context, name);
    if (options.json) terminal.json(documents);
    const picked = options.json ? undefined : await pickDocument(context, terminal, documents, choice);
    if (picked) await viewDocument(context, terminal, picked);
    return 0;
  },
};
