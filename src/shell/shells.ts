import type { Host } from "../context/host.js";
import { IS_WINDOWS } from "../system/windows.js";

export type Shell = "sh" | "bash" | "zsh" | "fish" | "powershell" | "cmd" | "nu";

const SHELLS_BY_NAME = {
  sh: "sh",
  dash: "sh",
  ash: "sh",
  ksh: "sh",
  mksh: "sh",
  bash: "bash",
  zsh: "zsh",
  fish: "fish",
  powershell: "powershell",
  pwsh: "powershell",
  cmd: "cmd",
  nu: "nu",
  nushell: "nu",
} as const satisfies Record<string, Shell>;

export type ShellName = keyof typeof SHELLS_BY_NAME;

export const SHELL_NAMES = Object.keys(SHELLS_BY_NAME) as ShellName[];

/** The shell that was asked for, else the user's own. `undefined` for one that we have no script for. */
export function chooseShell({ env }: Host, asked?: ShellName): Shell | undefined {
  const name = asked ?? (env.SHELL && programName(env.SHELL));
  if (name) return Object.hasOwn(SHELLS_BY_NAME, name) ? SHELLS_BY_NAME[name as ShellName] : undefined;
  if (env.NU_VERSION) return "nu";
  // cmd cannot be told from PowerShell: a launcher runs in cmd whichever started it.
  return IS_WINDOWS ? "powershell" : "sh";
}

/** `/usr/bin/zsh-5.9` and `C:\Git\bin\bash.exe` are zsh and bash. */
function programName(path: string): string {
  return path.toLowerCase().replace(/^.*[/\\]|-?[\d.]*(\.exe)?$/gs, "");
}
