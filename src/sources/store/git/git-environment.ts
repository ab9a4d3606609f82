import type { Environment } from "../../../context/host.js";

/** These would point git at the user's own repository, as when clyde runs from a git hook. */
const REPOSITORY_VARIABLES = new Set([
  "GIT_ALTERNATE_OBJECT_DIRECTORIES",
  "GIT_ATTR_SOURCE",
  "GIT_COMMON_DIR",
  "GIT_CONFIG",
  "GIT_DIR",
  "GIT_GRAFT_FILE",
  "GIT_IMPLICIT_WORK_TREE",
  "GIT_INDEX_FILE",
  "GIT_NAMESPACE",
  "GIT_OBJECT_DIRECTORY",
  "GIT_PREFIX",
  "GIT_QUARANTINE_PATH",
  "GIT_SHALLOW_FILE",
  "GIT_WORK_TREE",
]);

/** The user's environment, which holds their git and ssh settings. */
export function gitEnvironment(env: Environment): Environment {
  const inherited = Object.entries(env).filter(
    ([name, value]) => value !== undefined && !REPOSITORY_VARIABLES.has(name),
  );
  return {
    ...Object.fromEntries(inherited),
    // Hints are chosen by git's English messages.
    LC_ALL: "C",
    GIT_ATTR_NOSYSTEM: "1",
    // A replacement would let one commit borrow the signature of another.
    GIT_NO_REPLACE_OBJECTS: "1",
  };
}

/** Makes every question fail instead of waiting. Agents, credential helpers and the user's askpass still work. */
export function withoutPrompts(env: Environment, sshCommand: string, silenceSeconds: number): Environment {
  const ssh = env.GIT_SSH_COMMAND || sshCommand || (env.GIT_SSH ? "" : "ssh");
  const isOpenSsh = /^(\S*[/\\])?ssh(\.exe)?(\s|$)/.test(ssh);
  return {
    GCM_INTERACTIVE: "never",
    // Stopping git leaves its HTTP helper running, so that must give up by itself, a little later.
    ...(silenceSeconds > 0 && {
      GIT_HTTP_LOW_SPEED_LIMIT: "1",
      GIT_HTTP_LOW_SPEED_TIME: String(Math.ceil(silenceSeconds) + 5),
    }),
    ...env,
    GIT_TERMINAL_PROMPT: "0",
    // ssh asks on the terminal itself. This turns its questions away, whatever command it is started by.
    SSH_ASKPASS_REQUIRE: "force",
    SSH_ASKPASS: env.SSH_ASKPASS || "false",
    // Better where we know the program: it works before OpenSSH 8.4, and tries no empty password.
    ...(isOpenSsh && !env.SSH_ASKPASS && { GIT_SSH_COMMAND: `${ssh} -o BatchMode=yes` }),
  };
}
