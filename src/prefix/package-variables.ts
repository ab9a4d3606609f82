import type { Context } from "../context/context.js";
import { writeVariableScripts } from "../shell/variables.js";
import { messageOf } from "../system/error.js";
import { readDatabase } from "./database.js";

/** Hands the installed packages' `env:` to the activation scripts. It follows a commit, so it only warns. */
export function refreshPackageVariables({ home, report }: Context): void {
  try {
    writeVariableScripts(home, readDatabase(home).packages.values());
  } catch (error) {
    const message = `new shells may lack the packages' variables until \`clyde setup --update-scripts\`: ${messageOf(error)}`;
    report({ type: "warning", message });
  }
}
