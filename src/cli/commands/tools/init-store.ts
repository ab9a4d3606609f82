import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { shownPath } from "./report.js";

export const initStoreCommand: CommandDefinition<JsonFlag> = {
  name: "init-store",
  summary: "Make a git store, with a README and a CI workflow",
  arguments: "<DIR>",
  completes: "files",
  options: [JSON_OPTION],
  examples: [["clydetools init-store team-store", "then add packages to it with `clydetools new`"]],
  async run({ context, terminal, words, options }) {
    const { initStore } = await import("../../../authoring/init-store.js");
    const store = await initStore(context, words[0] ?? "");
    if (options.json) terminal.json(store);
    else
      terminal.announce(
        `Created the store ${shownPath(context, store.folder)}; its README.md says what to do next`,
      );
    return 0;
  },
};
