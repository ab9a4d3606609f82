import type { Context } from "../../context/context.js";
import { withHomeMutex } from "../../prefix/home-mutex.js";
import { activationLine } from "../../shell/activation.js";
import { chooseShell, type Shell, type ShellName } from "../../shell/shells.js";
import { startupFile } from "../../shell/startup-file.js";
import { activatesHome, appendActivation } from "../../shell/startup-line.js";
import { ClydeError } from "../../system/error.js";

export interface StartupTarget {
  shell: Shell;
  file: string;
}

/** Apart from `modifyShell`, so that a shell without a start-up file is refused before anything is set up. */
export function findStartupTarget({ home, host }: Context, asked: ShellName | undefined): StartupTarget {
  const shell = chooseShell(host, asked);
  if (shell === undefined) {
    throw new ClydeError("unsupported", `clyde has no activation script for the shell ${host.env.SHELL}`, {
      hint: `name another with --shell, or leave out --modify-shell and put ${home.prefix}/bin on PATH yourself`,
    });
  }
  if (shell === "cmd") {
    throw new ClydeError("unsupported", "cmd has no start-up file", {
      hint: `leave out --modify-shell, and run this in each new window: ${activationLine(home, shell)}`,
    });
  }
  return { shell, file: startupFile(host, shell) };
}

/** Makes the start-up file activate the home, and tells whether it had to. */
export function modifyShell(outer: Context, { shell, file }: StartupTarget): Promise<boolean> {
  return withHomeMutex(outer, async (context) => {
    if (activatesHome(context, shell, file)) return false;
    appendActivation(context, shell, file);
    return true;
  });
}
