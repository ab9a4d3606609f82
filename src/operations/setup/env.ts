import type { Context } from "../../context/context.js";
import { activationScript } from "../../shell/activation.js";
import { activatedVariables, assertFitsOnPath } from "../../shell/environment.js";
import { chooseShell, type ShellName } from "../../shell/shells.js";
import { ClydeError } from "../../system/error.js";

/** Code that activates the home when the shell evaluates it. */
export function activationCode(context: Context, asked: ShellName | undefined): string {
  assertFitsOnPath(context.home.root);
  const shell = chooseShell(context.host, asked) ?? "sh";
  return shell === "cmd" ? assignmentsForCmd(context) : activationScript(context.home, shell);
}

/** cmd evaluates output one line at a time, through `for /f`, where no variable is expanded. */
function assignmentsForCmd(context: Context): string {
  const lines = Object.entries(activatedVariables(context)).map(([name, value]) => {
    if (/[\r\n]/.test(value)) {
      throw new ClydeError("unsupported", `cmd cannot set ${name} to a value with a line break`, {
        hint: "rename the folder that has one",
      });
    }
    // PATH may quote an entry, but a quote would end ours. No Windows path holds one.
    return `set "${name}=${value.replaceAll('"', "")}"\r\n`;
  });
  return lines.join("");
}
