import type { ProgramDefinition } from "./command.js";
import { addAssetsCommand } from "./commands/tools/add-assets.js";
import { buildCommand } from "./commands/tools/build.js";
import { checkCommand } from "./commands/tools/check.js";
import { fetchCommand } from "./commands/tools/fetch.js";
import { initStoreCommand } from "./commands/tools/init-store.js";
import { lintCommand } from "./commands/tools/lint.js";
import { newCommand } from "./commands/tools/new.js";
import { packCommand } from "./commands/tools/pack.js";

const COMMANDS = [
  newCommand,
  addAssetsCommand,
  fetchCommand,
  lintCommand,
  checkCommand,
  packCommand,
  buildCommand,
  initStoreCommand,
];

export const CLYDETOOLS: ProgramDefinition = {
  name: "clydetools",
  summary: "Make and maintain clyde packages and stores",
  examples: [
    ["clydetools new github:sharkdp/fd", "write fd.yaml"],
    ["clydetools check fd.yaml", "install it in a throw-away home and run its tests"],
    ["clydetools fetch fd.yaml", "add its latest release"],
  ],
  // None of them changes the user's home.
  commands: COMMANDS.map((command) => ({ ...command, skipsRecovery: true })),
};
