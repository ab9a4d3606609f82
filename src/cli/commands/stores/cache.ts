import type { CommandDefinition } from "../../command.js";
import { cacheCleanCommand } from "./cache-clean.js";
import { cacheListCommand } from "./cache-list.js";

export const cacheCommand: CommandDefinition = {
  name: "cache",
  summary: "List or remove downloaded assets",
  examples: [
    ["clyde cache list", "what is cached, and what uses it"],
    ["clyde cache clean", "remove what no installed package uses"],
  ],
  subcommands: [cacheListCommand, cacheCleanCommand],
};
