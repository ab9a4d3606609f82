import { type CommandDefinition, OFFLINE_OPTION, TRUST_FIRST_USE_OPTION } from "../../command.js";

export const runToolCommand: CommandDefinition<{ command?: string }> = {
  name: "run",
  summary: "Run a tool without installing it",
  arguments: "<NAME[@REQ]> [ARGS...]",
  completes: "packages",
  options: [
    { flags: "--command <COMMAND>", summary: "which of the package's commands to run" },
    OFFLINE_OPTION,
    TRUST_FIRST_USE_OPTION,
  ],
  examples: [
    ["clyde run just -- --version", "what follows -- goes to the tool"],
    ["clyde run ast-grep --command sg -- --help", "another of a package's commands"],
    ["clyde run fd@9 -- --version", "another version than the installed one"],
  ],
  async run({ context, words: [name = "", ...args], options }) {
    const { run } = await import("../../../operations/install/run.js");
    const { parseRequest } = await import("../../../package/request.js");
    return run(context, parseRequest(name), args, options);
  },
};
