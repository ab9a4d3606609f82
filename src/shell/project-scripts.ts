import { uniqueSuffix } from "../system/files.js";
import { forPosixShell, quoteForFish, quoteForSh } from "./quote.js";
import type { VariableValues } from "./variables.js";

/** What the hook applies when a project's files equal the copies named `id`. */
export interface HookChoice {
  id: string;
  prefix: string;
  variables: VariableValues;
}

/** What each shell's hook reads about a project, by file name. nushell cannot source a path that it has computed. */
export function projectScripts(lockfile: string, choices: readonly HookChoice[]): Map<string, string> {
  // A hook looks again only when the text changes, and a sync may have rebuilt what the same text names.
  const revision = uniqueSuffix();
  const script = (quote: (text: string) => string): string =>
    `# ${revision}\n${choices
      .map(({ id, prefix, variables }) => [id, forPosixShell(prefix), ...Object.entries(variables).flat()])
      .map((words) => `_clyde_offer ${words.map(quote).join(" ")}\n`)
      .join("")}`;
  // With a mark before each value, or PowerShell would take some for dates.
  const data = choices.map(({ variables, ...choice }) => ({
    ...choice,
    revision,
    variables: Object.entries(variables).map(([name, value]) => ({ name, text: `=${value}` })),
  }));
  return new Map([
    ["lockfile", lockfile],
    ["choices.sh", script(quoteForSh)],
    ["choices.fish", script(quoteForFish)],
    ["choices.json", JSON.stringify(data)],
  ]);
}
