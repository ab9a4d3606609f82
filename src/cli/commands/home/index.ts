import type { CommandDefinition } from "../../command.js";
import { setupCommand } from "./setup.js";

export const HOME_COMMANDS: readonly CommandDefinition[] = [setupCommand];
