import { delimiter, join, posix } from "node:path";
import type { Context } from "../context/context.js";
import { PREFIX_FOLDER } from "../context/home-layout.js";
import type { HookName } from "../context/settings.js";
import type { Resolution } from "../package/resolution.js";
import { MUTEX_HOLDER_VARIABLE } from "../prefix/home/home-mutex.js";
import type { ChangeSummary } from "../prefix/transaction/transaction.js";
import type { Failure } from "../system/error.js";
import { ClydeError } from "../system/error.js";
import { spellingOf } from "../system/processes/find-command.js";
import type { Plan } from "./plan.js";

const EVENTS = {
  install: "install",
  reinstall: "install",
  upgrade: "update",
  downgrade: "update",
  remove: "remove",
} as const;

/** An environment counts only once its `post_install` commands succeed; a change to the prefix stands. */
const POST_INSTALL_ADVICE = {
  prefix: { afterFailure: "is installed", toRepeat: "reinstall it" },
  environment: { afterFailure: "cannot be used until it succeeds", toRepeat: "sync or run it again" },
} as const;

type Destination = keyof typeof POST_INSTALL_ADVICE;

export async function runBeforeHooks(
  context: Context,
  changes: readonly ChangeSummary[],
): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const change of changes) failures.push(...(await runUserHook(context, "before", change)));
  return failures;
}

export async function runAfterHooks(
  context: Context,
  changes: readonly ChangeSummary[],
  { wanted }: Plan,
  destination: Destination = "prefix",
): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const change of changes) {
    const resolution = wanted.get(change.name)?.resolution;
    if (resolution?.message)
      context.report({ type: "notice", message: `${change.name}: ${resolution.message.trimEnd()}` });
    if (resolution) failures.push(...(await runPostInstall(context, resolution, change, destination)));
    failures.push(...(await runUserHook(context, "after", change)));
  }
  return failures;
}

/** Each runs once, if the transaction changed a file below its folder. */
export async function runTriggers(context: Context, locations: readonly string[]): Promise<Failure[]> {
  const failures: Failure[] = [];
  const hint = `the change itself was made; the trigger is set in ${context.settingSources.triggers}`;
  for (const [folder, commands] of Object.entries(context.settings.triggers)) {
    const below = posix.join(PREFIX_FOLDER, folder, "/");
    if (locations.some((location) => location.startsWith(below)))
      failures.push(...(await runCommands(context, commands, "trigger", { name: folder }, hint)));
  }
  return failures;
}

async function runUserHook(
  context: Context,
  when: "before" | "after",
  change: ChangeSummary,
): Promise<Failure[]> {
  if (change.action === "mark") return [];
  const hook: HookName = `${when}_${EVENTS[change.action]}`;
  const effect = when === "before" ? `${change.name} was left as it was` : "the change itself was made";
  const hint = `${effect}; the hook is set in ${context.settingSources.hooks}`;
  return runCommands(context, context.settings.hooks[hook] ?? [], hook, change, hint);
}

async function runPostInstall(
  context: Context,
  { name, postInstall }: Resolution,
  change: ChangeSummary,
  destination: Destination,
): Promise<Failure[]> {
  if (postInstall.length === 0) return [];
  const { afterFailure, toRepeat } = POST_INSTALL_ADVICE[destination];
  if (context.settings.allow_post_install.includes(name)) {
    return runCommands(
      context,
      postInstall,
      "post_install",
      change,
      `${name} ${afterFailure}; run the command by hand to see why it fails`,
    );
  }
  const commands = postInstall.map((command) => `  ${command}`).join("\n");
  const remedy = `To run them, add ${name} to allow_post_install in ${context.host.configFile} and ${toRepeat}.`;
  context.report({
    type: "warning",
    message: `skipped the post_install commands of ${name}:\n${commands}\n${remedy}`,
  });
  return [];
}

async function runCommands(
  context: Context,
  commands: readonly string[],
  hook: string,
  change: Partial<ChangeSummary> & { name: string },
  hint: string,
): Promise<Failure[]> {
  const { home, host } = context;
  // Values travel in variables, never in the command's text.
  const pathName = spellingOf(host.env, "PATH");
  const env = {
    ...host.env,
    [pathName]: [join(home.prefix, "bin"), host.env[pathName]].filter(Boolean).join(delimiter),
    [MUTEX_HOLDER_VARIABLE]: context.holdsMutex ? String(process.pid) : undefined,
    CLYDE_HOME: home.root,
    CLYDE_INST_DIR: home.prefix,
    CLYDE_PREFIX: home.prefix,
    CLYDE_HOOK: hook,
    CLYDE_PACKAGE: change.action ? change.name : "",
    CLYDE_VERSION: change.to ?? change.from ?? "",
    CLYDE_OLD_VERSION: change.from ?? "",
  };
  // Reported, which keeps stdout for results.
  const onOutput = (text: string): void => context.report({ type: "notice", message: text.trimEnd() });
  for (const command of commands) {
    const { runCaptured } = await import("../system/processes/run-captured.js");
    const { failure: ending } = await runCaptured(context, command, {
      cwd: home.prefix,
      env,
      onOutput,
      trusted: true,
    });
    if (ending === undefined) continue;
    const message = `the ${hook} command \`${command}\` for ${change.name} ${ending}`;
    return [{ name: change.name, error: new ClydeError("command-failed", message, { hint }) }];
  }
  return [];
}
