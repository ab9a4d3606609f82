import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Host } from "../context/host.js";
import { folderVariable, xdgConfigFolder } from "../context/user-folders.js";
import type { Shell } from "./shells.js";

export interface StartupFiles {
  files: string[];
  /** The execution policy under which PowerShell would refuse its profile. There are then no files. */
  forbiddingPolicy?: string;
}

const POWERSHELL_PROFILE = "Microsoft.PowerShell_profile.ps1";

/** The files through which each new shell, login or not, gets the tools. cmd has none. */
export function startupFiles(host: Host, shell: Shell): StartupFiles {
  const { env, userHome, platform } = host;
  const config = xdgConfigFolder(env, userHome);
  switch (shell) {
    case "sh":
      return { files: [join(userHome, ".profile")] };
    case "bash":
      // A macOS terminal starts only login shells.
      return {
        files: [...(platform.os === "macos" ? [] : [join(userHome, ".bashrc")]), bashLoginFile(host)],
      };
    case "zsh":
      return { files: [resolve(userHome, env.ZDOTDIR ?? "", ".zshrc")] };
    case "fish":
      return { files: [join(config, "fish", "config.fish")] };
    case "nu": {
      const folder = folderVariable(env, "XDG_CONFIG_HOME") ?? nativeConfigFolder(host);
      return { files: [resolve(userHome, folder, "nushell", "config.nu")] };
    }
    case "powershell":
      return platform.os === "windows"
        ? windowsProfile(host)
        : { files: [join(config, "powershell", POWERSHELL_PROFILE)] };
    case "cmd":
      return { files: [] };
  }
}

/**
 * A login shell reads only the first of these, so a new one would hide the others. That it sources .bashrc is
 * not enough: most of those return early for `bash -lc COMMAND`.
 */
function bashLoginFile({ userHome, platform }: Host): string {
  const files = [".bash_profile", ".bash_login", ".profile"].map((name) => join(userHome, name));
  return files.find(existsSync) ?? (files.at(platform.os === "linux" ? -1 : 0) as string);
}

function nativeConfigFolder({ platform, env }: Host): string {
  if (platform.os === "windows") return env.APPDATA || "AppData/Roaming";
  return platform.os === "macos" ? "Library/Application Support" : ".config";
}

/** Only PowerShell knows where Documents is: OneDrive, for one, moves it. */
function windowsProfile({ env: given, userHome }: Host): StartupFiles {
  // In base64, because the pipe is in a legacy code page.
  const question = "[Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($PROFILE)); Get-ExecutionPolicy";
  // A new window has neither our parent's `-ExecutionPolicy Bypass`, nor the modules of its edition.
  const env = Object.fromEntries(
    Object.entries(given).filter(([name]) => !/^PS(ExecutionPolicyPreference|ModulePath)$/i.test(name)),
  );
  for (const program of ["pwsh", "powershell"]) {
    try {
      // Windows looks for a program in the working folder first.
      const options = { env, cwd: userHome, stdio: "pipe", encoding: "utf8", timeout: 30_000 } as const;
      const answer = execFileSync(program, ["-NoProfile", "-NonInteractive", "-Command", question], options);
      const [encoded = "", policy = ""] = answer.trim().split(/\s+/);
      const profile = Buffer.from(encoded, "base64").toString();
      if (!profile.endsWith(POWERSHELL_PROFILE)) continue;
      return /^(Restricted|AllSigned)$/.test(policy)
        ? { files: [], forbiddingPolicy: policy }
        : { files: [profile] };
    } catch {
      // That edition is not installed.
    }
  }
  return { files: [join(userHome, "Documents", "WindowsPowerShell", POWERSHELL_PROFILE)] };
}
