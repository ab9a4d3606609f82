import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { FILE_OPTION } from "../manifest/options.js";
import { SHELL_OPTION, type ShellFlag } from "./shell-option.js";

export const envCommand: CommandDefinition<ShellFlag & JsonFlag & { file?: string }> = {
  name: "env",
  summary: "Print the code that activates the prefix, or a project, in a shell",
  options: [SHELL_OPTION, FILE_OPTION, JSON_OPTION],
  examples: [
    ['eval "$(clyde env --shell sh)"', "in sh, bash or zsh"],
    ["clyde env --shell fish | source", "in fish"],
    ["clyde env --shell powershell | Out-String | Invoke-Expression", "in PowerShell"],
    ["clyde env --json | from json | load-env", "in nushell"],
  ],
  async run({ context, terminal, options }) {
    const { activationCode, activationOf } = await import("../../../operations/setup/env.js");
    const activation = await activationOf(context, options.file);
    if (options.json) terminal.json(activation.variables);
    else terminal.printVerbatim(activationCode(activation, options.shell));
    return 0;
  },
};
