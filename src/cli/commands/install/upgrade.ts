import {
  CHANGED_CHECKSUM_OPTION,
  CHANGED_SIGNER_OPTION,
  type ChangeFlags,
  type CommandDefinition,
  DRY_RUN_OPTION,
  JSON_OPTION,
  OFFLINE_OPTION,
  TRUST_FIRST_USE_OPTION,
} from "../../command.js";
import { changedNothing, reportOutcome } from "../../output/outcome.js";
import { outdatedJson, whyHeldBack } from "../inspect/outdated.js";

export const upgradeCommand: CommandDefinition<
  ChangeFlags & { acceptChangedChecksum?: boolean; acceptChangedSigner?: boolean }
> = {
  name: "upgrade",
  summary: "Upgrade packages, each within its requirement",
  arguments: "[NAME...]",
  completes: "installed",
  options: [
    CHANGED_CHECKSUM_OPTION,
    CHANGED_SIGNER_OPTION,
    OFFLINE_OPTION,
    TRUST_FIRST_USE_OPTION,
    DRY_RUN_OPTION,
    JSON_OPTION,
  ],
  examples: [
    ["clyde update && clyde upgrade", "refresh the stores, then upgrade everything"],
    ["clyde upgrade just --dry-run", "see what one package would move to"],
  ],
  async run({ context, terminal, words, options }) {
    const { upgrade } = await import("../../../operations/install/upgrade.js");
    const outcome = await upgrade(context, words, options);
    const exitCode = reportOutcome(terminal, outcome, options, {
      held_back: outcome.heldBack.map(outdatedJson),
    });
    if (options.json) return exitCode;
    for (const held of outcome.heldBack)
      terminal.announce({ text: held.name, style: "bold" }, `: ${whyHeldBack(held)}`);
    const unchecked = outcome.unchecked.join(", ");
    if (changedNothing(outcome))
      terminal.announce(
        unchecked ? `Nothing was upgraded; could not check ${unchecked}` : "Nothing to upgrade",
      );
    return exitCode;
  },
};
