import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { split } from "shlex";
import type { Context } from "../../context/context.js";
import type { InstallRule } from "../../package/definition/definition.js";
import { baseNameOf } from "../../package/mapping/relative-path.js";
import { expandVariables, type Variables } from "../../package/mapping/variables.js";
import { activatedEnvironment } from "../../shell/environment.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { runCaptured } from "../../system/processes/run-captured.js";

const WINDOWS_EXTENSIONS = ["", ".exe", ".com", ".bat", ".cmd"];

/** Variables are expanded after the split, so that a value with a space in it stays one word. */
export function wordsOfTest(test: string, variables: Variables): string[] {
  const refuse = (reason: string): ClydeError =>
    new ClydeError("invalid-file", `the test \`${test}\` ${reason}`, {
      hint: "write a command and its arguments, quoted as in a shell",
    });
  let words: string[];
  try {
    words = split(test);
  } catch (error) {
    throw refuse(`cannot be split into words: ${messageOf(error)}`);
  }
  if (!words[0]) throw refuse("names no command");
  return words.map((word) => expandVariables(word, variables));
}

/** Otherwise a program of the same name on the packager's PATH would pass the test for it. */
export function requireOwnCommand(
  { home, host }: Context,
  name: string,
  { files }: InstallRule,
  command: string,
): void {
  const bare = (path: string): string => baseNameOf(path).replace(/(\$\{exe_ext\}|\.exe)$/, "");
  const ownNames = [name, ...Object.keys(files).map(bare)];
  if (command.includes("/") || !ownNames.includes(bare(command))) return;
  const extensions = host.platform.os === "windows" ? WINDOWS_EXTENSIONS : [""];
  if (extensions.some((extension) => existsSync(join(home.prefix, "bin", command + extension)))) return;
  throw new ClydeError("mapping", `a test runs ${command}, but the package installs no bin/${command}`, {
    hint: "map the command into bin/, or correct the test",
  });
}

/** `folder` is the test's working folder and its HOME, since many tools write there when they first run. */
export async function runTest(
  context: Context,
  words: readonly string[],
  folder: string,
  timeoutSeconds: number,
): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const inherited = Object.entries(activatedEnvironment(context)).filter(
    ([name]) => !/^XDG_.*_HOME$/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), HOME: folder, USERPROFILE: folder };
  const { failure, output } = await runCaptured(context, words, { cwd: folder, env, timeoutSeconds });
  const told = [`the test \`${words.join(" ")}\` ${failure ?? "passed"}`, output.trimEnd()].filter(Boolean);
  if (!failure) return context.report({ type: "detail", message: told.join("\n") });
  throw new ClydeError("command-failed", told.join("\n"), {
    hint: "correct the test or the file map; a test runs without a shell",
  });
}
