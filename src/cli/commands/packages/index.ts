import type { CommandDefinition } from "../../command.js";
import { docCommand } from "./doc.js";
import { installCommand } from "./install.js";
import { listCommand } from "./list.js";
import { outdatedCommand } from "./outdated.js";
import { pinCommand, unpinCommand } from "./pin.js";
import { resolveCommand } from "./resolve.js";
import { searchCommand } from "./search.js";
import { showCommand } from "./show.js";
import { uninstallCommand } from "./uninstall.js";
import { upgradeCommand } from "./upgrade.js";

export const PACKAGE_COMMANDS: readonly CommandDefinition[] = [
  installCommand,
  uninstallCommand,
  upgradeCommand,
  outdatedCommand,
  pinCommand,
  unpinCommand,
  listCommand,
  showCommand,
  searchCommand,
  resolveCommand,
  docCommand,
];
