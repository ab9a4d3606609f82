import { simpleGit } from "simple-git";
import type { Context } from "../context/context.js";
import { ClydeError, messageOf } from "../system/error.js";

/** These would point git at the user's own repository, as in a git hook. */
const REPOSITORY_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|NAMESPACE|PREFIX)$/;

export async function runGit(context: Context, folder: string, args: string[]): Promise<string> {
  const inherited = Object.entries(context.host.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  const env = { ...Object.fromEntries(inherited), GIT_TERMINAL_PROMPT: "0" };
  try {
    const git = simpleGit({ baseDir: folder, allowEnvironment: Object.keys(env), abort: context.signal });
    return (await git.env(env).raw(args)).trim();
  } catch (cause) {
    throw new ClydeError("store", `git ${args[0]} failed: ${messageOf(cause).trim()}`, {
      hint: "check the store's URL, your connection and your git credentials",
      cause,
    });
  }
}
