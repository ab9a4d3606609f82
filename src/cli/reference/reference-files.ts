import { PREFIX_FOLDER } from "../../context/home-layout.js";
import { fillTemplate } from "../../shell/template.js";
import type { ProgramDefinition } from "../command.js";
import { completionStates } from "./completion-states.js";
import { bashTables, fishTables, powerShellTables, zshTables } from "./completion-tables.js";
import { manPage } from "./man-page.js";

/** A program's completions and man page, by their path in a home. src/prefix/own-files.ts reserves the paths. */
export function referenceFiles(
  program: ProgramDefinition,
  readTemplate: (name: string) => string,
): Record<string, string> {
  const { name } = program;
  const states = completionStates(program);
  const script = (template: string, tables: Record<string, string>): string =>
    fillTemplate(readTemplate(template), { program: name, ...tables });
  const share = `${PREFIX_FOLDER}/share`;
  return {
    [`${share}/man/man1/${name}.1`]: manPage(program),
    [`${share}/bash-completion/completions/${name}`]: script("complete.bash", bashTables(states)),
    [`${share}/zsh-completions/_${name}`]: script("complete.zsh", zshTables(states)),
    [`${share}/fish/vendor_completions.d/${name}.fish`]: script("complete.fish", fishTables(states)),
    [`scripts/complete-${name}.ps1`]: script("complete.ps1", powerShellTables(states)),
  };
}
