import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { FILE_OPTION } from "../manifest/options.js";

export const configCommand: CommandDefinition<JsonFlag & { file?: string }> = {
  name: "config",
  summary: "Print each effective setting, and where it comes from",
  options: [FILE_OPTION, JSON_OPTION],
  examples: [["clyde config", "the manifest, home and settings that apply in this folder"]],
  async run({ context, terminal, options }) {
    const { config } = await import("../../../operations/setup/config.js");
    const values = await config(context, options);
    const shown = (value: unknown): string =>
      typeof value === "string" ? value : value === null ? "none" : JSON.stringify(value);
    if (options.json) terminal.json(values);
    else {
      const rows = Object.entries(values).map(([name, { value, source }]) => [name, shown(value), source]);
      terminal.table(["Setting", "Value", "Source"], rows);
    }
    return 0;
  },
};
