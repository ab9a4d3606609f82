import type { Context } from "../../context/context.js";
import { snapshotInForce } from "../../environment/synced-project.js";
import { lockedVersions, lockfilePathOf } from "../../manifest/lockfile/lockfile.js";
import { readLockfile } from "../../manifest/lockfile/read-write.js";
import type { Manifest } from "../../manifest/manifest.js";
import { BY_HAND, manifestOf } from "../../package/claim.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { hasDatabase, readDatabase } from "../../prefix/database.js";
import { recoverIfAbandoned } from "../../prefix/home-mutex.js";
import { withoutOrphans } from "../../resolve/dependencies.js";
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
  else if (manifest && !manifest.project) await warnOfMovedTools(context, manifest).catch(() => {});
  const additions = additionsFor(context, manifest);
  if (!additions)
    throw new ClydeError("conflict", notSynced(manifest as Manifest), { hint: "run the command again" });
  return runCommand(command, args, { env: activatedEnvironment(context, additions), cwd: context.host.cwd });
}

/** Another manifest, or the user, may have moved a package in a shared home. */
async function warnOfMovedTools(context: Context, manifest: Manifest): Promise<void> {
  const lock = await readLockfile(context, lockfilePathOf(manifest));
  const { packages, claims } = readDatabase(context.home);
  const ungrouped = manifest.entries.flatMap(({ locator, group }) =>
    locator.kind === "store" && !group
      ? { claimant: BY_HAND, name: locator.name, requirement: ANY_VERSION }
      : [],
  );
  const own = [...ungrouped, ...claims.filter((claim) => manifestOf(claim) === manifest.file)];
  for (const { name, version } of withoutOrphans(packages, own).values()) {
    const locked = lock?.get(name);
    if (!locked || lockedVersions(locked).includes(version)) continue;
    const message = `${name} is at ${version}, and ${manifest.foundAt} has locked ${lockedVersions(locked)[0]}; run \`clyde sync\``;
    context.report({ type: "warning", message });
  }
}
