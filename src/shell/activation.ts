import { join } from "node:path";
import type { Context } from "../context/context.js";
import type { HomeLayout } from "../context/home-layout.js";
import { readResource } from "../system/program.js";
import { IS_WINDOWS } from "../system/windows.js";
import { quoteForFish, quoteForNu, quoteForPowerShell, quoteForSh } from "./quote.js";
import { chooseShell, type Shell } from "./shells.js";
import { fillTemplate } from "./template.js";

interface Dialect {
  /** The name of the script, and of its template in ./scripts. */
  file: string;
  quote(text: string): string;
  /** The command that runs a script in the current shell. */
  source: string;
}

const POSIX: Dialect = { file: "activate.sh", quote: quoteForSh, source: "." };

const DIALECTS: Readonly<Record<Shell, Dialect>> = {
  sh: POSIX,
  bash: POSIX,
  zsh: POSIX,
  fish: { file: "activate.fish", quote: quoteForFish, source: "source" },
  powershell: { file: "activate.ps1", quote: quoteForPowerShell, source: "." },
  // A Windows path cannot hold a double quote.
  cmd: { file: "activate.cmd", quote: (text) => `"${text}"`, source: "call" },
  nu: { file: "activate.nu", quote: quoteForNu, source: "source" },
};

/** The activation scripts source these, where the shell can switch. */
const HOOKS = ["hook.sh", "hook.fish", "hook.ps1"];

let templates: Readonly<Record<string, string>> | undefined;

function templateOf(file: string): string {
  templates ??= JSON.parse(readResource("activation.json").toString()) as Record<string, string>;
  return templates[file] as string;
}

export function activationScript(home: HomeLayout, shell: Shell): string {
  const { file, quote } = DIALECTS[shell];
  return fillTemplate(templateOf(file), { home: quote(home.root), prefix: quote(home.prefix) });
}

export function activationScriptPath(home: HomeLayout, shell: Shell): string {
  return join(home.scripts, DIALECTS[shell].file);
}

/** Every script's content, by its path. */
export function activationScripts(home: HomeLayout): Map<string, string> {
  const shells = Object.keys(DIALECTS) as Shell[];
  return new Map([
    ...HOOKS.map((file) => [join(home.scripts, file), templateOf(file)] as const),
    ...shells.map((shell) => [activationScriptPath(home, shell), activationScript(home, shell)] as const),
  ]);
}

/** What to type, or to put in a start-up file. */
export function activationLine(home: HomeLayout, shell: Shell): string {
  const { source, quote } = DIALECTS[shell];
  return `${source} ${quote(activationScriptPath(home, shell))}`;
}

export function activationAdvice(
  { home, host, isProjectHome }: Context,
  shell: Shell = chooseShell(host) ?? "sh",
): string {
  const keep = shell === "cmd" ? "in each new window" : "and add it to your shell's start-up file";
  const how = isProjectHome
    ? "`clyde exec -- COMMAND` in the project, or this line for the current shell"
    : `this line ${keep}`;
  const advice = `To use its tools, run ${how}:\n\n  ${activationLine(home, shell)}\n`;
  return shell === "powershell" && IS_WINDOWS
    ? `${advice}\nIn cmd, run:\n\n  ${activationLine(home, "cmd")}\n`
    : advice;
}
