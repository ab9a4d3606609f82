import { type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { type ManifestFlags, RESOLVING_OPTIONS } from "./options.js";
import { reportSync } from "./report.js";

export const dropCommand: CommandDefinition<ManifestFlags & { group?: string }> = {
  name: "drop",
  summary: "Take packages out of the manifest, and sync",
  arguments: "<NAME...>",
  completes: "installed",
  options: [
    { flags: "-g, --group <GROUP>", summary: "take them out of this group only" },
    ...RESOLVING_OPTIONS,
    DRY_RUN_OPTION,
    JSON_OPTION,
  ],
  examples: [["clyde drop fd", "remove it, and whatever only it needed"]],
  async run({ context, terminal, words, options }) {
    const { drop } = await import("../../../operations/manifest/drop.js");
    return reportSync(terminal, await drop(context, words, options), options);
  },
};
