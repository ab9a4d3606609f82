import "./without-home.js";
import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { isAbsolute, join, relative, sep } from "node:path";
import envPaths from "env-paths";
import type { EnvironmentVariables } from "../system/processes/find-command.js";
import { IS_WINDOWS } from "../system/windows.js";

/** Where a user's own files are on this system. */
export interface UserFolders {
  defaultHome: string;
  /** The default home of the Rust Clyde and of our first release, in the cache folder. */
  formerHome: string;
  configFile: string;
}

/** As env-paths saw it when it loaded. */
const PROCESS_HOME = homedir();
const FOLDER_VARIABLES = ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "LOCALAPPDATA", "APPDATA"];

/** `undefined` for a user who has none. */
export function userHomeOf(env: EnvironmentVariables): string | undefined {
  try {
    return env[IS_WINDOWS ? "USERPROFILE" : "HOME"] || homedir() || userInfo().homedir || undefined;
  } catch {
    return undefined;
  }
}

/** A shell leaves `~` alone in quotes and after `--flag=`, and cmd, Dockerfiles and CI settings always do. */
export function expandTilde(path: string, userHome: string | undefined): string {
  return userHome === undefined ? path : path.replace(/^~(?=$|[/\\])/, () => userHome);
}

/** The XDG specification says to ignore a relative path, which would move with the working folder. */
export function folderVariable(env: EnvironmentVariables, name: string): string | undefined {
  const folder = env[name];
  return folder && isAbsolute(folder) ? folder : undefined;
}

export function userFolders(env: EnvironmentVariables, userHome: string): UserFolders {
  const { data, cache, config } = nativeFolders(env, userHome);
  return {
    defaultHome: isFolderOfItsOwn(cache, data) ? cache : data,
    formerHome: cache,
    configFile: configFileIn(config, env, userHome),
  };
}

/** macOS also reads the file where dotfiles that are shared with Linux put it. */
function configFileIn(folder: string, env: EnvironmentVariables, userHome: string): string {
  const native = join(folder, "config.yaml");
  if (process.platform !== "darwin" || existsSync(native)) return native;
  const shared = join(xdgConfigFolder(env, userHome), "clyde", "config.yaml");
  return existsSync(shared) ? shared : native;
}

export function xdgConfigFolder(env: EnvironmentVariables, userHome: string): string {
  return folderVariable(env, "XDG_CONFIG_HOME") ?? join(userHome, ".config");
}

/** Whether `path` leads to a folder, other than by our link to `data`. */
function isFolderOfItsOwn(path: string, data: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return false;
    return !existsSync(data) || realpathSync.native(path) !== realpathSync.native(data);
  } catch {
    return false;
  }
}

/** env-paths reads only the process's own variables and home, so it is lent those of `env` for one call. */
function nativeFolders(
  env: EnvironmentVariables,
  userHome: string,
): Record<"data" | "cache" | "config", string> {
  const own = FOLDER_VARIABLES.map((name) => process.env[name]);
  const given = FOLDER_VARIABLES.map((name) => folderVariable(env, name));
  setFolderVariables(given);
  const { data, cache, config } = envPaths("clyde", { suffix: "" });
  setFolderVariables(own);
  const rehomed = (path: string): string =>
    given.some((folder) => folder && path.startsWith(join(folder, sep)))
      ? path
      : join(userHome, relative(PROCESS_HOME, path));
  return { data: rehomed(data), cache: rehomed(cache), config: rehomed(config) };
}

function setFolderVariables(values: readonly (string | undefined)[]): void {
  for (const [index, name] of FOLDER_VARIABLES.entries()) {
    if (values[index] === undefined) delete process.env[name];
    else process.env[name] = values[index];
  }
}
