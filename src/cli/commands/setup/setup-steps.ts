import type { Context } from "../../../context/context.js";
import { handBack } from "../../../operations/setup/hand-back.js";
import { modifyShell, type StartupTarget } from "../../../operations/setup/modify-shell.js";
import { ANY_VERSION } from "../../../package/version/requirement.js";
import { activationLine } from "../../../shell/activation.js";
import type { Terminal } from "../../output/terminal.js";

export async function runModifyShell(
  context: Context,
  terminal: Terminal,
  target: StartupTarget,
): Promise<void> {
  for (const { place, added } of await modifyShell(context, target))
    terminal.announce(added ? `Added the activation to ${place}` : `${place} already activates it`);
  terminal.announce(
    target.forbiddingPolicy
      ? "\nTo use its tools, open a new window.\n"
      : `\nTo use its tools, start a new shell or run:\n\n  ${activationLine(context.home, target.shell)}\n`,
  );
}

export async function runHandBack(context: Context, terminal: Terminal): Promise<number> {
  const removed = await handBack(context);
  terminal.announce(`Handed ${context.home.root} back to the Rust Clyde`);
  const requests = removed
    .filter(({ isInMainStore }) => isInMainStore)
    .map(({ name, requirement }) => (requirement === ANY_VERSION ? name : `"${name}@${requirement}"`));
  const lost = removed.filter(({ isInMainStore }) => !isInMainStore).map(({ name }) => name);
  if (lost.length > 0) terminal.print(`Removed, and not from the main store: ${lost.join(", ")}`);
  if (requests.length > 0)
    terminal.print(
      `The packages that changed here were removed. To get them again, run:\n\n  clyde install ${requests.join(" ")}\n`,
    );
  return 0;
}
