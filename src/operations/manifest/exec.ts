import type { Context } from "../../context/context.js";
import { snapshotInForce } from "../../environment/synced-project.js";
import type { Manifest } from "../../manifest/manifest.js";
import { hasDatabase } from "../../prefix/database.js";
import { recoverIfAbandoned } from "../../prefix/home/home-mutex.js";
import { activatedEnvironment } from "../../shell/environment.js";
import { ClydeError } from "../../system/error.js";
import { runCommand } from "../../system/processes/run-command.js";
import { notSynced } from "../project/project-context.js";
import { additionsFor } from "./additions.js";
import { contextFor, type ManifestOptions, optionalManifest } from "./manifest-context.js";

export interface ExecOptions extends ManifestOptions {
  /** In a project, fail rather than write the lock. */
  locked?: boolean | undefined;
}

/** Runs a command with the manifest's tools, and gives its exit code. Only for a project does it install anything. */
export async function exec(
  outer: Context,
  command: string,
  args: readonly string[],
  options: ExecOptions = {},
): Promise<number> {
  const manifest = await optionalManifest(outer, options.file);
  if (manifest?.project && !snapshotInForce(outer, manifest)) {
    await (await import("../project/catch-up.js")).catchUp(outer, manifest, options.locked);
  }
  const context = manifest ? contextFor(outer, manifest) : outer;
  recoverIfAbandoned(context);
  if (!hasDatabase(context.home))
    context.report({
      type: "warning",
      message: `nothing is installed in ${context.home.root}; run \`clyde sync\` first`,
    });
  // A damaged lock or database is for `sync` to refuse, and does not stop the command.
  else if (manifest && !manifest.project)
    await (await import("./moved-tools.js")).warnOfMovedTools(context, manifest).catch(() => {});
  const additions = additionsFor(context, manifest);
  if (!additions)
    throw new ClydeError("conflict", notSynced(manifest as Manifest), { hint: "run the command again" });
  return runCommand(command, args, { env: activatedEnvironment(context, additions), cwd: context.host.cwd });
}
