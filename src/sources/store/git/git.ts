import { dirname } from "node:path";
import type { Readable } from "node:stream";
import { GitPluginError, type SimpleGitOptions, simpleGit } from "simple-git";
import type { Context } from "../../../context/context.js";
import type { Environment } from "../../../context/host.js";
import { ClydeError, messageOf } from "../../../system/error.js";
import { publicUrl } from "../../../system/public-url.js";
import { isRemote } from "../store-url.js";
import { gitEnvironment, withoutPrompts } from "./git-environment.js";
import { gitFailure, silenceError } from "./git-error.js";

/** A checkout has the same bytes on every machine. "input" also accepts one that another program made with CRLF. */
export const SAME_BYTES: readonly string[] = [
  "core.autocrlf=input",
  "core.eol=lf",
  "core.safecrlf=false",
  "core.attributesFile=/dev/null",
];

/** Nothing runs from a hook or a URL, and nothing stays in the background to race with the next command. */
const NOTHING_ELSE_RUNS = [
  "core.hooksPath=/dev/null",
  "core.fsmonitor=",
  "protocol.ext.allow=never",
  "submodule.recurse=false",
  "gc.autoDetach=false",
  "maintenance.autoDetach=false",
];

/** Runs git on the checkout in `folder`, with `config` as `KEY=VALUE` overrides, and gives its output. */
export function runGit(
  context: Context,
  folder: string,
  args: readonly string[],
  config: readonly string[] = [],
): Promise<string> {
  return spawnGit(context, folder, args, gitEnvironment(context.host.env), config);
}

/** Runs a git command that talks to `url`. It never prompts, and gives up on silence. */
export function runRemoteGit(
  context: Context,
  folder: string,
  url: string,
  [command = "", ...args]: readonly string[],
): Promise<void> {
  return runFetchingGit(context, folder, url, [command, "--progress", ...args]);
}

/** The same, for a command that has no progress to report, but may fetch what a partial clone lacks. */
export async function runFetchingGit(
  context: Context,
  folder: string,
  url: string,
  args: readonly string[],
): Promise<void> {
  const { offline, timeout_seconds: seconds } = context.settings;
  if (offline && isRemote(url)) {
    throw new ClydeError("offline", `${url} needs the network`, { hint: "run again without `offline`" });
  }
  // The user's config may choose the command by the remote's URL, which a clone has yet to record.
  const query = ["config", "--default=", "--get", "core.sshCommand"];
  const sshCommand = await runGit(context, folder, query, [`remote.origin.url=${url}`]);
  const env = withoutPrompts(gitEnvironment(context.host.env), sshCommand.trim(), seconds);
  // Progress tells a slow transfer from a dead one, and git reports it only for a pack that it keeps whole.
  await spawnGit(context, folder, args, env, ["fetch.unpackLimit=1"], seconds);
}

export async function commitOf(context: Context, folder: string, revision: string): Promise<string> {
  return (await runGit(context, folder, ["rev-parse", "--verify", `${revision}^{commit}`])).trim();
}

async function spawnGit(
  context: Context,
  folder: string,
  args: readonly string[],
  environment: Environment,
  config: readonly string[],
  silenceSeconds = 0,
): Promise<string> {
  context.report({ type: "detail", message: publicUrl(`git ${args.join(" ")}`, "drop") });
  // Without a ceiling, git would take a repository around a damaged checkout, such as the user's dotfiles.
  const env = { ...environment, GIT_CEILING_DIRECTORIES: dirname(folder) };
  const pipes: NodeJS.ReadableStream[] = [];
  try {
    return await simpleGit({
      baseDir: folder,
      config: [...SAME_BYTES, ...NOTHING_ELSE_RUNS, ...config],
      // simple-git drops or refuses these by default, but they are the user's own settings, or ours.
      allowEnvironment: Object.keys(env),
      allowConfig: ["*"],
      unsafe: { allowUnsafeConfigEnvCount: true },
      abort: context.signal,
      timeout: { block: silenceSeconds * 1000 },
      // Output may still be on its way when git exits, but an ssh that outlives git must not hold us.
      completion: { onClose: true, onExit: args.includes("--progress") ? 50 : false },
      errors: failOnAnyExitCode,
    })
      .env(env)
      .outputHandler((_, stdout, stderr) => pipes.push(stdout, stderr))
      .raw([...args]);
  } catch (error) {
    context.signal?.throwIfAborted();
    const silent = error instanceof GitPluginError && error.plugin === "timeout";
    throw silent ? silenceError(silenceSeconds) : gitFailure(messageOf(error));
  } finally {
    for (const pipe of pipes) (pipe as Readable).destroy();
  }
}

/** Left alone, simple-git takes a git that was killed, or that failed without a word, for a success. */
const failOnAnyExitCode: SimpleGitOptions["errors"] = (error, { exitCode, stdErr }) => {
  if (error instanceof GitPluginError || exitCode === 0) return error;
  return new Error(Buffer.concat(stdErr).toString() || "git ended without saying why");
};
