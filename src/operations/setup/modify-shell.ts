import type { Context } from "../../context/context.js";
import { userHomeOf } from "../../context/user-folders.js";
import { withHomeMutex } from "../../prefix/home/home-mutex.js";
import { activationLine } from "../../shell/activation.js";
import { chooseShell, type Shell, type ShellName } from "../../shell/shells.js";
import { type StartupFiles, startupFiles } from "../../shell/startup-file.js";
import { activatesHome, appendActivation } from "../../shell/startup-line.js";
import { activateForWindowsUser } from "../../shell/user-path.js";
import { ClydeError } from "../../system/error.js";
import { IS_WINDOWS } from "../../system/windows.js";

export interface StartupTarget extends StartupFiles {
  shell: Shell;
}

export interface ShellChange {
  /** A start-up file, or on Windows the user's PATH. */
  place: string;
  /** False if it activated the home already. */
  added: boolean;
}

/** Apart from `modifyShell`, so that a shell without a start-up file is refused before anything is set up. */
export function findStartupTarget({ home, host }: Context, asked: ShellName | undefined): StartupTarget {
  const shell = chooseShell(host, asked);
  if (shell === undefined) {
    throw new ClydeError("unsupported", `clyde has no activation script for the shell ${host.env.SHELL}`, {
      hint: `name another with --shell, or leave out --modify-shell and put ${home.prefix}/bin on PATH yourself`,
    });
  }
  const hint = `leave out --modify-shell, and run this in each new shell: ${activationLine(home, shell)}`;
  if (shell === "cmd" && !IS_WINDOWS)
    throw new ClydeError("unsupported", "cmd has no start-up file", { hint });
  if (userHomeOf(host.env) === undefined)
    throw new ClydeError("unsupported", "this user has no home folder, and so no start-up file", { hint });
  return { shell, ...startupFiles(host, shell) };
}

/** Makes every new shell activate the home. */
export function modifyShell(
  outer: Context,
  { shell, files, forbiddingPolicy }: StartupTarget,
): Promise<ShellChange[]> {
  return withHomeMutex(outer, async (context) => {
    const changes = IS_WINDOWS
      ? [{ place: "your account's PATH", added: activateForWindowsUser(context) }]
      : [];
    for (const file of files) {
      const added = !activatesHome(context, shell, file);
      if (added) appendActivation(context, shell, file);
      changes.push({ place: file, added });
    }
    if (forbiddingPolicy) {
      const message = `PowerShell's execution policy is ${forbiddingPolicy}, so it runs no profile, and none was changed. For completions and projects, run \`Set-ExecutionPolicy -Scope CurrentUser RemoteSigned\`, then this command again.`;
      context.report({ type: "warning", message });
    }
    return changes;
  });
}
