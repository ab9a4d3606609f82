import { accessSync, constants, statSync } from "node:fs";
import { delimiter, extname, resolve } from "node:path";
import { IS_WINDOWS } from "../windows.js";

export type EnvironmentVariables = Readonly<Record<string, string | undefined>>;

const DEFAULT_PATH = IS_WINDOWS ? "" : "/usr/bin:/bin";
/** What Windows starts without asking which program opens it. */
const RUNNABLE_EXTENSIONS = [".com", ".exe", ".bat", ".cmd"];

/** On Windows, `Path` and `PATH` are one variable; of several spellings, the one set last wins. */
export function variableOf(env: EnvironmentVariables, name: string): string | undefined {
  if (!IS_WINDOWS) return env[name];
  return Object.entries(env).findLast(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];
}

/** The key under which to set a variable: Windows usually has `Path`, and a copy of its environment minds case. */
export function spellingOf(env: EnvironmentVariables, name: string): string {
  return (IS_WINDOWS && Object.keys(env).findLast((key) => key.toUpperCase() === name)) || name;
}

/** The file that a command names. A bare name is looked up on PATH alone, even on Windows. */
export function findCommand(command: string, env: EnvironmentVariables, cwd: string): string | undefined {
  const isPath = (IS_WINDOWS ? /[\\/:]/ : /\//).test(command);
  const folders = isPath ? [cwd] : searchPath(env);
  const names = IS_WINDOWS ? withExtensions(command, env) : [command];
  return folders.flatMap((folder) => names.map((name) => resolve(cwd, folder, name))).find(isRunnable);
}

function searchPath(env: EnvironmentVariables): string[] {
  const folders = (variableOf(env, "PATH") ?? DEFAULT_PATH).split(delimiter).filter(Boolean);
  return IS_WINDOWS ? folders.map((folder) => folder.replaceAll('"', "")) : folders;
}

function withExtensions(command: string, env: EnvironmentVariables): string[] {
  if (RUNNABLE_EXTENSIONS.includes(extname(command).toLowerCase())) return [command];
  const extensions = variableOf(env, "PATHEXT")?.toLowerCase().split(";") ?? RUNNABLE_EXTENSIONS;
  return extensions
    .filter((ending) => RUNNABLE_EXTENSIONS.includes(ending))
    .map((ending) => command + ending);
}

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
