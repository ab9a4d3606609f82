import { quoteForSh } from "../shell/quote.js";
import { type EnvironmentVariables, variableOf } from "../system/processes/find-command.js";

// Each launcher prefers the Node that installed it, because a package may put an older one on PATH.

const NO_NODE =
  "error: clyde needs Node, which is gone; install Node 20 or later, or use the standalone executable";

export function shLauncher(node: string, script: string): string {
  return `#!/bin/sh
clyde_node=${quoteForSh(node)}
[ -x "$clyde_node" ] || clyde_node=$(command -v node) || { echo '${NO_NODE}' >&2; exit 1; }
exec "$clyde_node" ${quoteForSh(script)} "$@"
`;
}

/**
 * `script` is relative to the launcher. cmd goes back to a batch file by byte offset after each line, so what
 * varies in length comes last: the launcher can then be replaced while it runs.
 */
export function cmdLauncher(node: string, script: string, env: EnvironmentVariables): string {
  return `@echo off
setlocal DisableDelayedExpansion
goto find_node
:run
"%_clyde_node%" "%~dp0${script}" %*
exit /b %errorlevel%
:find_node
set "_clyde_node=${asBatchText(node, env)}"
if exist "%_clyde_node%" goto run
for %%n in (node.exe) do set "_clyde_node=%%~$PATH:n"
if defined _clyde_node goto run
echo ${NO_NODE}>&2
exit /b 1
`.replaceAll("\n", "\r\n");
}

/** cmd reads a batch file in the console's code page, so an account's name is safe only in a variable. */
function asBatchText(path: string, env: EnvironmentVariables): string {
  const profile = variableOf(env, "USERPROFILE");
  const inProfile = profile && path.toLowerCase().startsWith(`${profile.toLowerCase()}\\`);
  return inProfile
    ? `%USERPROFILE%${path.slice(profile.length).replaceAll("%", "%%")}`
    : path.replaceAll("%", "%%");
}
