import { delimiter, join } from "node:path";
import type { Context } from "../context/context.js";
import { ClydeError } from "../system/error.js";
import { spellingOf, variableOf } from "../system/processes/find-command.js";
import { IS_WINDOWS } from "../system/windows.js";

/** A variable that lists folders, and the folder of the prefix that goes at its front. */
interface SearchPath {
  name: string;
  folder: string;
  /** What stands in for an unset or empty variable, so that the system's own folders stay reachable. */
  defaults?: string;
}

const UNIX_SEARCH_PATHS: readonly SearchPath[] = [
  { name: "PATH", folder: "bin" },
  // To `man`, an empty entry means the system's folders.
  { name: "MANPATH", folder: "share/man", defaults: "" },
  { name: "XDG_DATA_DIRS", folder: "share", defaults: "/usr/local/share:/usr/share" },
];

const SEARCH_PATHS = IS_WINDOWS ? UNIX_SEARCH_PATHS.slice(0, 1) : UNIX_SEARCH_PATHS;

/** The host's environment with the prefix active. */
export function activatedEnvironment(context: Pick<Context, "home" | "host">): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...context.host.env };
  for (const [name, value] of Object.entries(activatedVariables(context))) env[spellingOf(env, name)] = value;
  return env;
}

/** The variables that activation sets. The prefix comes first in each list, wherever it was before. */
export function activatedVariables({ home, host }: Pick<Context, "home" | "host">): Record<string, string> {
  assertFitsOnPath(home.root);
  const variables: Record<string, string> = { CLYDE_HOME: home.root, CLYDE_INST_DIR: home.prefix };
  for (const { name, folder, defaults } of SEARCH_PATHS) {
    const ours = join(home.prefix, folder);
    const others = (variableOf(host.env, name) || defaults)?.split(delimiter) ?? [];
    variables[name] = [ours, ...others.filter((entry) => entry !== ours)].join(delimiter);
  }
  return variables;
}

/** PATH has no way to escape its separator: the two halves of the home would become two entries. */
export function assertFitsOnPath(root: string): void {
  if (!root.includes(delimiter)) return;
  throw new ClydeError(
    "unsupported",
    `PATH cannot hold ${root}, because "${delimiter}" separates its entries`,
    {
      hint: `set CLYDE_HOME to a folder with no "${delimiter}" in its path`,
    },
  );
}
