import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { join, resolve } from "node:path";
import { isatty } from "node:tty";
import { ClydeError, systemCode } from "../error.js";
import { inspect } from "../files.js";
import { IS_WINDOWS } from "../windows.js";
import { batchCommand, isBatchFile } from "./batch-command.js";
import { type EnvironmentVariables, findCommand, variableOf } from "./find-command.js";

interface RunOptions {
  env: EnvironmentVariables;
  cwd: string;
}

const SIGNALS: readonly NodeJS.Signals[] = IS_WINDOWS
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"];

/**
 * Runs a program in our place, on our stdio, and gives its exit code. If a signal kills it, the code is
 * 128 plus the signal's number, and this process dies of the same signal when it exits.
 */
export async function runCommand(
  command: string,
  args: readonly string[],
  options: RunOptions,
): Promise<number> {
  const file = findCommand(command, options.env, options.cwd);
  if (!file) throw notFound(command, options.cwd);
  let child: ChildProcess | undefined;
  const relay = (signal: NodeJS.Signals): void => {
    if (!reachesChildDirectly(signal)) child?.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, relay);
  try {
    return await new Promise<number>((done, fail) => {
      child = start(file, args, options);
      child.on("error", fail).on("exit", (code, signal) => done(signal ? dieLaterOf(signal) : (code ?? 1)));
    });
  } catch (error) {
    throw error instanceof ClydeError ? error : cannotStart(file, error);
  } finally {
    for (const signal of SIGNALS) process.off(signal, relay);
  }
}

function start(file: string, args: readonly string[], { env, cwd }: RunOptions): ChildProcess {
  if (!IS_WINDOWS) return spawn(file, args, { env, cwd, stdio: "inherit" });
  // Of `Path` and `PATH`, Node would keep the first in sorted order.
  const merged = Object.fromEntries(
    new Map(Object.entries(env).map((pair) => [pair[0].toUpperCase(), pair])).values(),
  );
  if (!isBatchFile(file)) return spawn(file, args, { env: merged, cwd, stdio: "inherit" });
  const batch = batchCommand(file, args);
  const shell = join(variableOf(env, "SystemRoot") ?? "C:\\Windows", "System32", "cmd.exe");
  return spawn(shell, batch.args, {
    env: { ...merged, ...batch.env },
    cwd,
    stdio: "inherit",
    windowsVerbatimArguments: true,
  });
}

/** A terminal sends its keys' signals to the child too, and many programs take a second Ctrl-C as "quit now". */
function reachesChildDirectly(signal: NodeJS.Signals): boolean {
  return IS_WINDOWS || ((signal === "SIGINT" || signal === "SIGQUIT") && [0, 1, 2].some(isatty));
}

/** A shell stops a loop only if its command died of SIGINT; an exit code of 130 is not enough. */
function dieLaterOf(signal: NodeJS.Signals): number {
  process.once("exit", () => {
    // Node ignores some signals by itself. Removing the last listener restores the system's default.
    if (signal !== "SIGKILL") process.on(signal, () => {}).removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
  return 128 + constants.signals[signal];
}

function notFound(command: string, cwd: string): ClydeError {
  if (!/[\\/]/.test(command)) {
    return new ClydeError("not-found", `there is no command ${command} on PATH`, {
      hint: "check the spelling, or find its package with `clyde search`",
    });
  }
  const problem = inspect(resolve(cwd, command)) ? "is not an executable file" : "does not exist";
  return new ClydeError("not-found", `${command} ${problem}`, { hint: "give the path of a program" });
}

function cannotStart(file: string, cause: unknown): ClydeError {
  // The file was just found, so what is missing is its `#!` program or its loader.
  const reason = systemCode(cause) === "ENOENT" ? "its interpreter is missing" : systemCode(cause);
  return new ClydeError("command-failed", `cannot start ${file}: ${reason}`, {
    hint: "check that it is a program for this platform",
    cause,
  });
}
