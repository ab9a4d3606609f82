import type { ProgramDefinition } from "./command.js";

export const CLYDETOOLS: ProgramDefinition = {
  name: "clydetools",
  summary: "Make and maintain clyde packages and stores",
  examples: [["clydetools --help", "list the commands"]],
  commands: [],
};
