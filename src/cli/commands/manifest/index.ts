import type { CommandDefinition } from "../../command.js";

export const MANIFEST_COMMANDS: readonly CommandDefinition[] = [];
