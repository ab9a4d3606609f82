import type { CommandDefinition } from "../../command.js";
import { whyCommand } from "../inspect/why.js";
import { runToolCommand } from "../install/run.js";
import { configCommand } from "../setup/config.js";
import { addCommand } from "./add.js";
import { bundleCommand } from "./bundle.js";
import { dropCommand } from "./drop.js";
import { execCommand } from "./exec.js";
import { exportCommand } from "./export.js";
import { lockCommand } from "./lock.js";
import { syncCommand } from "./sync.js";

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
