import type { CommandDefinition } from "../../command.js";

export const updateCommand: CommandDefinition<object> = {
  name: "update",
  summary: "Refresh the stores",
  examples: [["clyde update", "learn of new packages and releases"]],
  async run({ context }) {
    const { update } = await import("../../../operations/update.js");
    await update(context);
    return 0;
  },
};
