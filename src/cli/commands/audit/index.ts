import type { CommandDefinition } from "../../command.js";

export const AUDIT_COMMANDS: readonly CommandDefinition[] = [];
