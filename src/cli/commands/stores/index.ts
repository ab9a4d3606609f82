import type { CommandDefinition } from "../../command.js";
import { updateCommand } from "./update.js";

export const STORE_COMMANDS: readonly CommandDefinition[] = [updateCommand];
