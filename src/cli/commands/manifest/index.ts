import type { CommandDefinition } from "../../command.js";
import { inGroup } from "../../command.js";
import { addCommand } from "./add.js";
import { bundleCommand } from "./bundle.js";
import { dropCommand } from "./drop.js";
import { execCommand } from "./exec.js";
import { exportCommand } from "./export.js";
import { initCommand } from "./init.js";
import { lockCommand } from "./lock.js";
import { syncCommand } from "./sync.js";

export const MANIFEST_COMMANDS: readonly CommandDefinition[] = inGroup("Declare tools in a manifest", [
  initCommand,
  syncCommand,
  addCommand,
  dropCommand,
  lockCommand,
  execCommand,
  exportCommand,
  bundleCommand,
]);
