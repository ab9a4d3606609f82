import {
  type ChangeFlags,
  type CommandDefinition,
  DRY_RUN_OPTION,
  JSON_OPTION,
  TRUST_FIRST_USE_OPTION,
} from "../../command.js";
import { reportOutcome } from "../../output/outcome.js";

export const pinCommand: CommandDefinition<ChangeFlags> = {
  name: "pin",
  summary: "Hold packages at their version, or within a requirement",
  arguments: "<NAME[@REQ]...>",
  completes: "installed",
  options: [TRUST_FIRST_USE_OPTION, DRY_RUN_OPTION, JSON_OPTION],
  examples: [
    ["clyde pin just", "keep the installed version"],
    ["clyde pin esbuild@~0.28", "move into 0.28.x and stay there"],
  ],
  async run({ context, terminal, words, options }) {
    const { pin } = await import("../../../operations/install/pin.js");
    const { describeLocator, parseRequest } = await import("../../../package/request.js");
    const pins = words
      .map(parseRequest)
      .map(({ locator, requirement }) => ({ name: describeLocator(locator), requirement }));
    return reportOutcome(terminal, await pin(context, pins, options), options);
  },
};

export const unpinCommand: CommandDefinition<ChangeFlags> = {
  name: "unpin",
  summary: "Let packages upgrade to any version again",
  arguments: "<NAME...>",
  completes: "installed",
  options: [DRY_RUN_OPTION, JSON_OPTION],
  examples: [["clyde unpin just && clyde upgrade just", "drop the requirement, then take the newest"]],
  async run({ context, terminal, words, options }) {
    const { unpin } = await import("../../../operations/install/pin.js");
    return reportOutcome(terminal, await unpin(context, words, options), options);
  },
};
