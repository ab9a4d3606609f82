import type { SetupResult } from "../../../operations/setup/setup.js";
import type { CommandDefinition } from "../../command.js";
import { countOf } from "../../output/format.js";
import { SHELL_OPTION, type ShellFlag } from "./shell-option.js";

interface SetupFlags extends ShellFlag {
  url?: string;
  updateScripts?: boolean;
  modifyShell?: boolean;
  handBack?: boolean;
}

export const setupCommand: CommandDefinition<SetupFlags> = {
  name: "setup",
  summary: "Create the home and add the main store",
  options: [
    { flags: "--url <URL>", summary: "the main store: a git URL, or a local repository or folder" },
    { flags: "-u, --update-scripts", summary: "only write clyde's own files again, and add no store" },
    { flags: "--modify-shell", summary: "add the activation line to your shell's start-up file" },
    SHELL_OPTION,
    { flags: "--hand-back", summary: "give an adopted home back to the Rust Clyde" },
  ],
  examples: [
    ["clyde setup", "use the public store and the aqua registry, and print the line for your shell"],
    ["clyde setup --modify-shell", "also add that line to the start-up file, once"],
    ["clyde setup --url git@example.com:tools/store.git", "use a store of your own"],
  ],
  async run({ context, terminal, options }) {
    if (options.handBack) return (await import("./setup-steps.js")).runHandBack(context, terminal);
    const { setup } = await import("../../../operations/setup/setup.js");
    const { findStartupTarget } = await import("../../../operations/setup/modify-shell.js");
    const { activationAdvice } = await import("../../../shell/activation.js");
    const { assertFitsOnPath } = await import("../../../shell/environment.js");
    const { chooseShell } = await import("../../../shell/shells.js");

    assertFitsOnPath(context.home.root);
    const target = options.modifyShell ? findStartupTarget(context, options.shell) : undefined;
    for (const line of describeSetup(context.home.root, await setup(context, options)))
      terminal.announce(line);
    if (target) await (await import("./setup-steps.js")).runModifyShell(context, terminal, target);
    else terminal.announce(activationAdvice(context, chooseShell(context.host, options.shell)));
    return 0;
  },
};

function describeSetup(root: string, { createdHome, store, otherStores, adopted }: SetupResult): string[] {
  const lines = [
    createdHome && !adopted && `Created ${root}`,
    adopted &&
      `Adopted ${countOf(adopted.packages.length, "package")} from the Rust Clyde, which is kept in ${adopted.backup}`,
    store?.added && `Added the main store from ${store.url}`,
    ...otherStores.map(({ name, url }) => `Added the ${name} store from ${url}`),
  ].filter((line) => typeof line === "string");
  return lines.length > 0 ? lines : [`${root} is set up`];
}
