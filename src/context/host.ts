import { resolve } from "node:path";
import { type Platform, parsePlatform } from "../package/platform/platform.js";
import { ClydeError } from "../system/error.js";
import { detectPlatform } from "./detect-platform.js";
import { expandTilde, type UserFolders, userFolders, userHomeOf } from "./user-folders.js";

export type Environment = Readonly<Record<string, string | undefined>>;

/** What we know of the machine and the process, read once at the entry point. */
export interface Host extends UserFolders {
  env: Environment;
  cwd: string;
  platform: Platform;
  /** For a user who has none, the clyde home stands in. */
  userHome: string;
  now: Date;
}

/** The file that Node took when it started, whatever environment a caller of the library gives us. */
export const NODE_EXTRA_AUTHORITIES: string | undefined = process.env.NODE_EXTRA_CA_CERTS;

/** The variables that we read as paths. */
const PATH_VARIABLE =
  /^(CLYDE_HOME|XDG_\w+_HOME|ZDOTDIR|NETRC|(NIX_)?SSL_CERT_(FILE|DIR)|CURL_CA_BUNDLE|GIT_SSL_CA(INFO|PATH)|NODE_EXTRA_CA_CERTS)$/;

/** `chosenHome` is the clyde home that the caller will use in place of the default. */
export function readHost(given: Environment = process.env, chosenHome = given.CLYDE_HOME): Host {
  const ownFolder = userHomeOf(given);
  const userHome = ownFolder ?? standInFor(chosenHome);
  const env = withTildesExpanded(given, ownFolder);
  return {
    env,
    cwd: process.cwd(),
    platform: env.CLYDE_PLATFORM ? parsePlatform(env.CLYDE_PLATFORM) : detectPlatform(),
    userHome,
    ...userFolders(env, userHome),
    now: new Date(),
  };
}

function standInFor(home: string | undefined): string {
  if (home && expandTilde(home, "") === home) return resolve(home);
  throw new ClydeError(
    "no-home",
    "this user has no home folder: HOME is not set, and the system names none",
    {
      hint: "set HOME, or set CLYDE_HOME to the full path of a folder that you can write to",
    },
  );
}

function withTildesExpanded(env: Environment, userHome: string | undefined): Environment {
  const expanded = Object.keys(env)
    .filter((name) => PATH_VARIABLE.test(name) && env[name]?.startsWith("~"))
    .map((name) => [name, expandTilde(env[name] as string, userHome)]);
  return expanded.length > 0 ? { ...env, ...Object.fromEntries(expanded) } : env;
}
