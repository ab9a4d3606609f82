import type { CommandDefinition } from "../../command.js";
import { storeAddCommand } from "./store-add.js";
import { storeListCommand } from "./store-list.js";
import { storeRemoveCommand } from "./store-remove.js";

export const storeCommand: CommandDefinition = {
  name: "store",
  summary: "Add, remove and list stores",
  examples: [
    ["clyde store add work git@example.com:tools/store.git", "add a store"],
    ["clyde install work/deploy", "install from that store"],
  ],
  subcommands: [storeAddCommand, storeRemoveCommand, storeListCommand],
};
