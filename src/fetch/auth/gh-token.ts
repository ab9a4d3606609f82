import { spawnSync } from "node:child_process";
import type { Context } from "../../context/context.js";
import { findCommand } from "../../system/processes/find-command.js";
import { oncePerCommand } from "../once-per-command.js";
import { GH_VARIABLES } from "./forge-tokens.js";

/** A locked keyring can keep gh waiting. */
const PATIENCE_MS = 5000;

const tokensByHost = oncePerCommand(() => new Map<string, string | undefined>());

/** The token that GitHub's command line has stored for a host, if it is installed and logged in there. */
export function ghToken(context: Context, host: string): string | undefined {
  const tokens = tokensByHost(context);
  if (!tokens.has(host)) tokens.set(host, askGh(context, host));
  return tokens.get(host);
}

function askGh({ host: { env, cwd } }: Context, host: string): string | undefined {
  const gh = findCommand("gh", env, cwd);
  if (!gh) return undefined;
  const { status, stdout } = spawnSync(gh, ["auth", "token", "--hostname", host], {
    // It would otherwise hand back a variable that belongs to another server.
    env: Object.fromEntries(Object.entries(env).filter(([name]) => !GH_VARIABLES.includes(name))),
    stdio: ["ignore", "pipe", "ignore"],
    encoding: "utf8",
    timeout: PATIENCE_MS,
    killSignal: "SIGKILL",
    windowsHide: true,
  });
  return status === 0 ? /^[!-~]+$/.exec(stdout.trim())?.[0] : undefined;
}
