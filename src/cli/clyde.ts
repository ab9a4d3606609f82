import type { ProgramDefinition } from "./command.js";
import { AUDIT_COMMANDS } from "./commands/inspect/index.js";
import { PACKAGE_COMMANDS } from "./commands/install/index.js";
import { MANIFEST_COMMANDS } from "./commands/manifest/index.js";
import { HOME_COMMANDS } from "./commands/setup/index.js";
import { CACHE_COMMANDS } from "./commands/stores/cache.js";
import { STORE_COMMANDS } from "./commands/stores/index.js";

export const CLYDE: ProgramDefinition = {
  name: "clyde",
  summary: "Install prebuilt tools into your home, without root",
  examples: [
    ["clyde install just esbuild", "install two tools from the built-in store"],
    ["clyde setup", "add the main store"],
    ["clyde install --help", "each command has examples of its own"],
  ],
  commands: [
    ...PACKAGE_COMMANDS,
    ...MANIFEST_COMMANDS,
    ...HOME_COMMANDS,
    ...STORE_COMMANDS,
    ...AUDIT_COMMANDS,
    ...CACHE_COMMANDS,
  ],
};
