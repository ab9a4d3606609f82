import { join } from "node:path";
import type { HomeLayout } from "../context/home-layout.js";
import { variableRefusal } from "../package/variable-name.js";
import { removeTree, writeIfChanged } from "../system/files.js";
import { quoteForFish, quoteForNu, quoteForPowerShell, quoteForSh } from "./quote.js";
import type { Shell } from "./shells.js";

export type VariableValues = Readonly<Record<string, string>>;

/** What packages and a manifest set with `env:`. A later one has its way. */
export function variablesOf(
  setters: Iterable<{ env?: VariableValues | undefined }>,
  prefix: string,
): Record<string, string> {
  const entries = [...setters]
    .flatMap(({ env }) => Object.entries(env ?? {}))
    .filter(([name, value]) => variableRefusal(name, String(value)) === undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [
      name,
      String(value)
        .split(/\$\{prefix\}/)
        .join(prefix),
    ]),
  );
}

const ASSIGNMENTS = {
  sh: (name: string, value: string) => `export ${name}=${quoteForSh(value)}\n`,
  fish: (name: string, value: string) => `set -gx ${name} ${quoteForFish(value)}\n`,
  powershell: (name: string, value: string) => `$env:${name} = ${quoteForPowerShell(value)}\n`,
  nu: (name: string, value: string) =>
    `$env.${name} = ${name === "PATH" ? `(${quoteForNu(value)} | split row (char esep))` : quoteForNu(value)}\n`,
};

export function assignments(variables: VariableValues, shell: Exclude<Shell, "cmd">): string {
  const assign = ASSIGNMENTS[shell === "bash" || shell === "zsh" ? "sh" : shell];
  return Object.entries(variables)
    .map(([name, value]) => assign(name, value))
    .join("");
}

/** The files from which the activation scripts take the variables of the installed packages. */
export function writeVariableScripts(
  home: HomeLayout,
  packages: Iterable<{ env?: VariableValues | undefined }>,
): void {
  const variables = variablesOf(packages, home.prefix);
  const scripts = {
    sh: assignments(variables, "sh"),
    fish: assignments(variables, "fish"),
    ps1: assignments(variables, "powershell"),
    json: JSON.stringify(variables),
    cmd: batchAssignments(variables, home.prefix),
  };
  for (const [extension, text] of Object.entries(scripts)) {
    const path = join(home.scripts, `variables.${extension}`);
    if (Object.keys(variables).length > 0) writeIfChanged(path, text);
    else removeTree(path);
  }
}

/** A batch file cannot hold a quote or a line break as text, and is not read in UTF-8. */
function batchAssignments(variables: VariableValues, prefix: string): string {
  return Object.entries(variables)
    .filter(([, value]) => !/["\r\n]/.test(value))
    .map(([name, value]) => {
      const parts = value.split(prefix).map((part) => part.replaceAll("%", "%%"));
      return `@set "${name}=${parts.join("%CLYDE_INST_DIR%")}"\r\n`;
    })
    .join("");
}
