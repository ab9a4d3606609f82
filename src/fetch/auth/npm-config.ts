import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { parse } from "ini";
import type { Context } from "../../context/context.js";
import type { Environment, Host } from "../../context/host.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { unlessMissing } from "../../system/files.js";
import { readTextFile } from "../../system/text-file.js";

export type NpmConfig = Readonly<Record<string, string | undefined>>;

/**
 * The user's npm configuration, in npm's order: the environment, then the user, global and built-in npmrc.
 * The working folder's .npmrc is left out, since a cloned project must not be able to redirect a token.
 */
export function readNpmConfig(context: Context): NpmConfig {
  const { host } = context;
  const read = (path: string | undefined): NpmConfig =>
    parseNpmrc(readNpmFile(context, path) ?? "", host.env);
  const variables = fromEnvironment(host.env);
  const builtIn = read(builtInFile(host));
  const user = read(variables.userconfig ?? builtIn.userconfig ?? "~/.npmrc");
  const { globalconfig, prefix = defaultPrefix(host) } = { ...builtIn, ...user, ...variables };
  return { ...builtIn, ...read(globalconfig ?? join(prefix, "etc", "npmrc")), ...user, ...variables };
}

/** Reads a file that npm's configuration names. One that is not there is no error, as in npm. */
export function readNpmFile({ host, settings }: Context, written: string | undefined): string | undefined {
  if (!written) return undefined;
  const path = /^~[/\\]/.test(written) ? join(host.userHome, written.slice(2)) : resolve(host.cwd, written);
  try {
    return unlessMissing(() => readTextFile(path, settings.max_yaml_size));
  } catch (cause) {
    if (cause instanceof ClydeError) throw cause;
    throw new ClydeError("file-system", `cannot read ${path}: ${messageOf(cause)}`, {
      hint: "your npm configuration needs that file; check its permissions",
      cause,
    });
  }
}

function parseNpmrc(text: string, env: Environment): NpmConfig {
  const entries = Object.entries(parse(text)).flatMap(([key, value]) => {
    if (typeof value !== "string" && !Array.isArray(value)) return [];
    return [[expand(key, env), expand([value].flat().join("\n"), env)]];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== ""));
}

/** As in npm, an unset `${VAR}` stays as written and an unset `${VAR?}` is empty. */
function expand(text: string, env: Environment): string {
  return text.replace(
    /\$\{([^${}?]+)(\?)?\}/g,
    (written, name, optional) => env[name] ?? (optional ? "" : written),
  );
}

function fromEnvironment(env: Environment): NpmConfig {
  const names = Object.keys(env).filter((name) => /^npm_config_/i.test(name) && env[name]);
  // Sorting puts the lower-case spelling last, where it wins.
  const entries = names.sort().map((name) => {
    const key = name.slice("npm_config_".length);
    return [
      key.startsWith("//") ? key : key.replace(/(?!^)_/g, "-").toLowerCase(),
      expand(env[name] ?? "", env),
    ];
  });
  return Object.fromEntries(entries);
}

/** Debian, Homebrew and the Windows installer move the global file through this one. */
function builtInFile(host: Host): string | undefined {
  const npm = findProgram("npm", host);
  if (!npm) return undefined;
  const candidates = ["../npmrc", "node_modules/npm/npmrc"].map((path) => join(dirname(npm), path));
  return candidates.find((path) => existsSync(path));
}

function defaultPrefix(host: Host): string {
  if (host.env.PREFIX) return host.env.PREFIX;
  const windows = process.platform === "win32";
  const folder = dirname(findProgram(windows ? "node.exe" : "node", host) ?? process.execPath);
  return windows ? folder : dirname(folder);
}

function findProgram(name: string, { env }: Host): string | undefined {
  const folders = (env.PATH ?? env.Path ?? "").split(delimiter).filter(Boolean);
  const path = folders.map((folder) => join(folder, name)).find((candidate) => existsSync(candidate));
  return path && realpathSync(path);
}
