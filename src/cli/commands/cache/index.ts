import type { CommandDefinition } from "../../command.js";

export const CACHE_COMMANDS: readonly CommandDefinition[] = [];
