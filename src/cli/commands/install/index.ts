import type { CommandDefinition } from "../../command.js";
import { docCommand } from "../inspect/doc.js";
import { listCommand } from "../inspect/list.js";
import { outdatedCommand } from "../inspect/outdated.js";
import { resolveCommand } from "../inspect/resolve.js";
import { searchCommand } from "../inspect/search.js";
import { showCommand } from "../inspect/show.js";
import { installCommand } from "./install.js";
import { pinCommand, unpinCommand } from "./pin.js";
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
