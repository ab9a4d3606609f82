import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";

export const storeRemoveCommand: CommandDefinition<JsonFlag> = {
  name: "remove",
  summary: "Remove a store; its packages stay installed",
  arguments: "<NAME>",
  completes: "stores",
  options: [JSON_OPTION],
  examples: [["clyde store remove work", "forget the store and delete its checkout"]],
  async run({ context, terminal, words: [name = ""], options }) {
    const { removeStore } = await import("../../../operations/stores/stores.js");
    const outcome = await removeStore(context, name);
    if (options.json) terminal.json(outcome);
    else terminal.announce("Removed the ", { text: name, style: "bold" }, " store");
    if (outcome.kept) terminal.note(`Your files are kept in ${outcome.kept}`);
    if (outcome.installed.length > 0) {
      const message = `still installed from it, and no longer upgraded: ${outcome.installed.join(", ")}`;
      terminal.show({ type: "warning", message });
    }
    return 0;
  },
};
