import type { CommandDefinition } from "../../command.js";
import { addCommand } from "./add.js";
import { bundleCommand } from "./bundle.js";
import { configCommand } from "./config.js";
import { dropCommand } from "./drop.js";
import { execCommand } from "./exec.js";
import { exportCommand } from "./export.js";
import { lockCommand } from "./lock.js";
import { runToolCommand } from "./run.js";
import { syncCommand } from "./sync.js";
import { whyCommand } from "./why.js";

export const MANIFEST_COMMANDS: readonly CommandDefinition[] = [
  syncCommand,
  lockCommand,
  addCommand,
  dropCommand,
  exportCommand,
  bundleCommand,
  runToolCommand,
  execCommand,
  whyCommand,
  configCommand,
];
