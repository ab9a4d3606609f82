import type { Context } from "../../context/context.js";
import { activationScript } from "../../shell/activation.js";
import { type Additions, activatedVariables } from "../../shell/environment.js";
import { chooseShell, type ShellName } from "../../shell/shells.js";
import { assignments, type VariableValues } from "../../shell/variables.js";
import { ClydeError } from "../../system/error.js";
import { additionsFor } from "../manifest/additions.js";
import { contextFor, optionalManifest } from "../manifest/manifest-context.js";
import { notSynced } from "../project/project-context.js";

export interface Activation {
  context: Context;
  /** All that it sets. */
  variables: VariableValues;
  additions: Additions;
}

/** It trusts nothing new: a project that is not synced adds nothing. */
export async function activationOf(outer: Context, file: string | undefined): Promise<Activation> {
  const manifest = await optionalManifest(outer, file);
  const context = manifest ? contextFor(outer, manifest) : outer;
  let additions = additionsFor(context, manifest);
  if (manifest && !additions)
    context.report({ type: "warning", message: `${notSynced(manifest)}; run \`clyde sync\`` });
  additions ??= additionsFor(context, undefined) ?? {};
  return { context, variables: activatedVariables(context, additions), additions };
}

/** Code that has that effect when the shell evaluates it. */
export function activationCode(
  { context, variables, additions }: Activation,
  asked: ShellName | undefined,
): string {
  const shell = chooseShell(context.host, asked) ?? "sh";
  if (shell === "cmd") return assignmentsForCmd(variables);
  // Without the hook, which would take the project away again outside its folder.
  if (additions.prefix) return assignments(variables, shell);
  return activationScript(context.home, shell) + assignments(additions.variables ?? {}, shell);
}

/** cmd evaluates output one line at a time, through `for /f`, where no variable is expanded. */
function assignmentsForCmd(variables: VariableValues): string {
  const lines = Object.entries(variables).map(([name, value]) => {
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
