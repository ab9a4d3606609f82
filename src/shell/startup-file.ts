import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Host } from "../context/host.js";
import type { Shell } from "./shells.js";

/** The file that each new interactive shell reads. cmd has none. */
export function startupFile(host: Host, shell: Exclude<Shell, "cmd">): string {
  const { env, userHome } = host;
  const config = env.XDG_CONFIG_HOME || join(userHome, ".config");
  switch (shell) {
    case "sh":
      return join(userHome, ".profile");
    case "bash":
      return host.platform.os === "macos" ? bashLoginFile(host) : join(userHome, ".bashrc");
    case "zsh":
      return resolve(userHome, env.ZDOTDIR ?? "", ".zshrc");
    case "fish":
      return resolve(userHome, config, "fish", "config.fish");
    case "nu":
      return resolve(userHome, env.XDG_CONFIG_HOME || nativeConfigFolder(host), "nushell", "config.nu");
    case "powershell":
      return host.platform.os === "windows"
        ? windowsProfile(host)
        : resolve(userHome, config, "powershell", POWERSHELL_PROFILE);
  }
}

const POWERSHELL_PROFILE = "Microsoft.PowerShell_profile.ps1";

/** A macOS terminal starts login shells, which read only the first of these. A new one would hide the others. */
function bashLoginFile({ userHome }: Host): string {
  const files = [".bash_profile", ".bash_login", ".profile"].map((name) => join(userHome, name));
  return files.find(existsSync) ?? (files[0] as string);
}

function nativeConfigFolder({ platform, env }: Host): string {
  if (platform.os === "windows") return env.APPDATA || "AppData/Roaming";
  return platform.os === "macos" ? "Library/Application Support" : ".config";
}

/** Only PowerShell knows where Documents is: OneDrive, for one, moves it. */
function windowsProfile({ env, userHome }: Host): string {
  // In base64, because the pipe is in a legacy code page.
  const question = "[Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($PROFILE))";
  for (const program of ["pwsh", "powershell"]) {
    try {
      // Windows looks for a program in the working folder first.
      const options = { env, cwd: userHome, stdio: "pipe", encoding: "utf8", timeout: 30_000 } as const;
      const answer = execFileSync(program, ["-NoProfile", "-NonInteractive", "-Command", question], options);
      const profile = Buffer.from(answer, "base64").toString();
      if (profile.endsWith(POWERSHELL_PROFILE)) return profile;
    } catch {
      // That edition is not installed.
    }
  }
  return join(userHome, "Documents", "WindowsPowerShell", POWERSHELL_PROFILE);
}
