import type { Context } from "../../context/context.js";
import { layoutOf, projectFolder, snapshotInForce } from "../../environment/synced-project.js";
import type { Manifest } from "../../manifest/manifest.js";
import { ClydeError } from "../../system/error.js";
import { optionalManifest } from "../manifest/manifest-context.js";

/** For a command that reads a prefix, the same context with the tools in force in the nearest project. */
export async function projectContext(context: Context): Promise<Context> {
  const manifest = await requireProject(context);
  const own = contextInForce(context, manifest);
  if (own) return own;
  throw new ClydeError("out-of-date", notSynced(manifest), { hint: "run `clyde sync`" });
}

export function contextInForce(context: Context, manifest: Manifest): Context | undefined {
  const snapshot = snapshotInForce(context, manifest);
  return (
    snapshot && { ...context, home: layoutOf(context.home, projectFolder(context.home, manifest), snapshot) }
  );
}

export async function requireProject(context: Context): Promise<Manifest> {
  const manifest = await optionalManifest(context);
  if (manifest?.project) return manifest;
  const isNear = manifest && !manifest.isUserConfig;
  throw new ClydeError(
    "not-found",
    isNear
      ? `${manifest.foundAt} is not a project's manifest`
      : "there is no project in this folder or above it",
    { hint: isNear ? "add `project: true` to it" : "start one with `clyde init`" },
  );
}

export function notSynced({ foundAt }: Manifest): string {
  return `${foundAt} and its lock have not been synced as they are now`;
}
