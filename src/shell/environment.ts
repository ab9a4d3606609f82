import { delimiter, join } from "node:path";
import type { Context } from "../context/context.js";
import type { Environment } from "../context/host.js";
import { ClydeError } from "../system/error.js";

const ON_WINDOWS = process.platform === "win32";

/** A variable that lists folders, and the folder of the prefix that goes at its front. */
export interface SearchPath {
  name: string;
  folder: string;
  /** What stands in for an unset or empty variable, so that the system's own folders stay reachable. */
  defaults?: string;
}

export const UNIX_SEARCH_PATHS: readonly SearchPath[] = [
  { name: "PATH", folder: "bin" },
  // To `man`, an empty entry means the system's folders.
  { name: "MANPATH", folder: "share/man", defaults: "" },
  { name: "XDG_DATA_DIRS", folder: "share", defaults: "/usr/local/share:/usr/share" },
];

const SEARCH_PATHS = ON_WINDOWS ? UNIX_SEARCH_PATHS.slice(0, 1) : UNIX_SEARCH_PATHS;

/** The host's environment with the prefix active. Its commands come first, wherever PATH had them. */
export function activatedEnvironment({ home, host }: Pick<Context, "home" | "host">): NodeJS.ProcessEnv {
  assertFitsOnPath(home.root);
  const env: NodeJS.ProcessEnv = { ...host.env };
  env[spelling(env, "CLYDE_HOME")] = home.root;
  env[spelling(env, "CLYDE_INST_DIR")] = home.prefix;
  for (const { name, folder, defaults } of SEARCH_PATHS) {
    const ours = join(home.prefix, folder);
    const others = (readVariable(env, name) || defaults)?.split(delimiter) ?? [];
    env[spelling(env, name)] = [ours, ...others.filter((entry) => entry !== ours)].join(delimiter);
  }
  return env;
}

export function readVariable(env: Environment, name: string): string | undefined {
  return env[spelling(env, name)];
}

/** Windows ignores the case of names, and usually has `Path`. A copy of its environment does not. */
function spelling(env: Environment, name: string): string {
  return (ON_WINDOWS && Object.keys(env).find((key) => key.toUpperCase() === name)) || name;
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
