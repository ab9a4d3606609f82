import type { CommandDefinition } from "../../command.js";
import { cacheCleanCommand } from "./clean.js";
import { downloadCommand } from "./download.js";
import { cacheListCommand } from "./list.js";

const cacheCommand: CommandDefinition = {
  name: "cache",
  summary: "List or remove downloaded assets",
  examples: [
    ["clyde cache list", "what is cached, and what uses it"],
    ["clyde cache clean", "remove what no installed package uses"],
  ],
  subcommands: [cacheListCommand, cacheCleanCommand],
};

export const CACHE_COMMANDS: readonly CommandDefinition[] = [downloadCommand, cacheCommand];
