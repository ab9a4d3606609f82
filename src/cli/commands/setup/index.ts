import type { CommandDefinition } from "../../command.js";
import { inGroup } from "../../command.js";
import { configCommand } from "./config.js";
import { doctorCommand } from "./doctor.js";
import { envCommand } from "./env.js";
import { namesCommand } from "./names.js";
import { setupCommand } from "./setup.js";

export const SETUP_COMMANDS: readonly CommandDefinition[] = inGroup("Set up", [
  setupCommand,
  envCommand,
  doctorCommand,
  configCommand,
  namesCommand,
]);
