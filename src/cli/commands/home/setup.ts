import type { CommandDefinition } from "../../command.js";

export const setupCommand: CommandDefinition<{ url?: string; updateScripts?: boolean }> = {
  name: "setup",
  summary: "Create the home and add the main store",
  options: [
    { flags: "--url <URL>", summary: "the main store's git URL" },
    { flags: "-u, --update-scripts", summary: "only write the activation scripts again" },
  ],
  examples: [["clyde setup", "use the public store"]],
  async run({ context, terminal, options }) {
    const { setup } = await import("../../../operations/setup.js");
    const { activationAdvice } = await import("../../../shell/activation.js");
    await setup(context, options);
    terminal.announce(activationAdvice(context));
    return 0;
  },
};
