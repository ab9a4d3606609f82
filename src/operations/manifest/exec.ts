import type { Context } from "../../context/context.js";
import { hasDatabase } from "../../prefix/database.js";
import { recoverIfAbandoned } from "../../prefix/home-mutex.js";
import { activatedEnvironment } from "../../shell/environment.js";
import { runCommand } from "../../system/processes/run-command.js";
import { type ManifestOptions, manifestContext } from "./manifest-context.js";

/** Runs a command with the manifest's prefix active, and gives its exit code. It installs nothing. */
export async function exec(
  outer: Context,
  command: string,
  args: readonly string[],
  { file }: ManifestOptions = {},
): Promise<number> {
  const context = await manifestContext(outer, file);
  recoverIfAbandoned(context);
  if (!hasDatabase(context.home))
    context.report({
      type: "warning",
      message: `nothing is installed in ${context.home.root}; run \`clyde sync\` first`,
    });
  return runCommand(command, args, { env: activatedEnvironment(context), cwd: context.host.cwd });
}
