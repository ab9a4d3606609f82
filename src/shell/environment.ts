import { delimiter, join } from "node:path";
import type { Context } from "../context/context.js";
import { ClydeError } from "../system/error.js";
import { spellingOf, variableOf } from "../system/processes/find-command.js";
import { IS_WINDOWS } from "../system/windows.js";
import type { VariableValues } from "./variables.js";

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

/** What a command or a shell is to have on top of the home. */
export interface Additions {
  /** An environment, which goes before the prefix. */
  prefix?: string | undefined;
  variables?: VariableValues | undefined;
}

/** The host's environment with the prefix active, and without the project that the shell had switched to. */
export function activatedEnvironment(
  { home, host }: Pick<Context, "home" | "host">,
  additions?: Additions,
): NodeJS.ProcessEnv {
  const env = withoutSwitchedProject(host.env);
  for (const [name, value] of Object.entries(activatedVariables({ home, host: { ...host, env } }, additions)))
    env[spellingOf(env, name)] = value;
  return env;
}

/** The variables that activation sets. The prefix comes first in each list, wherever it was before. */
export function activatedVariables(
  { home, host }: Pick<Context, "home" | "host">,
  { prefix, variables: added }: Additions = {},
): Record<string, string> {
  assertFitsOnPath(home.root);
  const variables: Record<string, string> = { CLYDE_HOME: home.root, CLYDE_INST_DIR: home.prefix };
  for (const { name, folder, defaults } of SEARCH_PATHS) {
    const ours = [...(prefix ? [prefix] : []), home.prefix].map((root) => join(root, folder));
    const others = (variableOf(host.env, name) || defaults)?.split(delimiter) ?? [];
    variables[name] = [...ours, ...others.filter((entry) => !ours.includes(entry))].join(delimiter);
  }
  return { ...variables, ...added };
}

/** Does what a hook does on leaving a project. scripts/hook.sh explains the variables that it reads. */
function withoutSwitchedProject(given: Readonly<NodeJS.ProcessEnv>): NodeJS.ProcessEnv {
  const env = Object.fromEntries(Object.entries(given).filter(([name]) => !name.startsWith("_CLYDE_")));
  const { _CLYDE_PREFIX: prefix, _CLYDE_NAMES: names = "" } = given;
  for (const name of prefix ? names.split(" ").filter(Boolean) : []) {
    const key = spellingOf(env, name);
    const was = given[`_CLYDE_WAS_${name}`];
    const folder = SEARCH_PATHS.find((path) => path.name === name)?.folder;
    if (folder)
      env[key] = env[key]
        ?.split(delimiter)
        .filter((entry) => entry !== join(prefix as string, folder))
        .join(delimiter);
    else if (`=${env[key]}` !== given[`_CLYDE_SET_${name}`]) continue;
    else if (was?.startsWith("=")) env[key] = was.slice(1);
    else delete env[key];
  }
  return env;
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
