import type { CommandDefinition } from "../../command.js";
import { doctorCommand } from "./doctor.js";
import { envCommand } from "./env.js";
import { namesCommand } from "./names.js";
import { setupCommand } from "./setup.js";

export const HOME_COMMANDS: readonly CommandDefinition[] = [
  setupCommand,
  envCommand,
  doctorCommand,
  namesCommand,
];
