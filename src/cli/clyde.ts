import type { ProgramDefinition } from "./command.js";
import { INSPECT_COMMANDS } from "./commands/inspect/index.js";
import { INSTALL_COMMANDS } from "./commands/install/index.js";
import { MANIFEST_COMMANDS } from "./commands/manifest/index.js";
import { SETUP_COMMANDS } from "./commands/setup/index.js";
import { STORES_COMMANDS } from "./commands/stores/index.js";

export const CLYDE: ProgramDefinition = {
  name: "clyde",
  summary: "Install prebuilt tools into your home, without root",
  examples: [
    ["clyde install just esbuild", "install two tools from the built-in store"],
    ["clyde setup", "add the main store"],
    ["clyde install --help", "each command has examples of its own"],
  ],
  commands: [
    ...INSTALL_COMMANDS,
    ...MANIFEST_COMMANDS,
    ...INSPECT_COMMANDS,
    ...STORES_COMMANDS,
    ...SETUP_COMMANDS,
  ],
};
