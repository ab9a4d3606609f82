import type { CommandDefinition } from "../../command.js";
import { inGroup } from "../../command.js";
import { cacheCommand } from "./cache.js";
import { downloadCommand } from "./download.js";
import { storeCommand } from "./store.js";
import { updateCommand } from "./update.js";

export const STORES_COMMANDS: readonly CommandDefinition[] = inGroup("Stores and downloads", [
  updateCommand,
  storeCommand,
  downloadCommand,
  cacheCommand,
]);
