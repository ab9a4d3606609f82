import type { CommandDefinition } from "../../command.js";
import { FILE_OPTION, LOCKED_OPTION } from "./options.js";

export const execCommand: CommandDefinition<{ file?: string; locked?: boolean }> = {
  name: "exec",
  summary: "Run a command with the manifest's tools, installing a project's first",
  arguments: "<COMMAND> [ARGS...]",
  completes: "files",
  options: [FILE_OPTION, LOCKED_OPTION],
  examples: [
    ["clyde exec -- just build", "with the project's own tools first on PATH"],
    ["clyde exec -- clyde list", "any clyde command, in the manifest's home"],
  ],
  async run({ context, words: [command = "", ...args], options }) {
    const { exec } = await import("../../../operations/manifest/exec.js");
    return exec(context, command, args, options);
  },
};
