import type { CommandDefinition } from "../../command.js";
import { inGroup } from "../../command.js";
import { historyCommand } from "./history.js";
import { installCommand } from "./install.js";
import { pinCommand, unpinCommand } from "./pin.js";
import { repairCommand } from "./repair.js";
import { rollbackCommand } from "./rollback.js";
import { runToolCommand } from "./run.js";
import { uninstallCommand } from "./uninstall.js";
import { upgradeCommand } from "./upgrade.js";

export const INSTALL_COMMANDS: readonly CommandDefinition[] = inGroup("Install tools", [
  installCommand,
  uninstallCommand,
  upgradeCommand,
  pinCommand,
  unpinCommand,
  runToolCommand,
  repairCommand,
  rollbackCommand,
  historyCommand,
]);
