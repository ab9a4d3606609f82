import { existsSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { type Context, inHome } from "../../context/context.js";
import { locateManifest, missingManifest, readManifest } from "../../manifest/find-manifest.js";
import { lockfilePathOf } from "../../manifest/lockfile/lockfile.js";
import { type Manifest, pathFrom } from "../../manifest/manifest.js";
import { hasDatabase } from "../../prefix/database.js";
import { ClydeError } from "../../system/error.js";
import { listFolder } from "../../system/files.js";
import { manifestIndex } from "./manifest-index.js";

export interface ManifestOptions {
  /** The manifest. By default the nearest from the working folder, or else the user's config. */
  file?: string | undefined;
}

/** The context of the home that the manifest names; the same context when it names none, or there is no manifest. */
export async function manifestContext(context: Context, file?: string): Promise<Context> {
  const manifest = await optionalManifest(context, file);
  return manifest ? contextFor(context, manifest) : context;
}

export async function optionalManifest(context: Context, file?: string): Promise<Manifest | undefined> {
  const { path, manifest } = await findManifest(context, file);
  if (!manifest && file !== undefined) throw missingManifest(path, true);
  return manifest;
}

export async function requireManifest(context: Context, file: string | undefined): Promise<Manifest> {
  const { path, manifest } = await findManifest(context, file);
  const onlySettings = manifest?.isUserConfig && !manifest.declares && !existsSync(lockfilePathOf(manifest));
  if (!manifest || (onlySettings && file === undefined)) throw missingManifest(path, file !== undefined);
  // An editor or a redirection may have emptied it, and syncing that would remove everything.
  if (!manifest.isBlank) return manifest;
  throw new ClydeError("invalid-file", `the manifest ${path} is empty`, {
    hint: "restore it; to ask for no packages, write `packages: {}`",
  });
}

async function findManifest(
  context: Context,
  file: string | undefined,
): Promise<{ path: string; manifest: Manifest | undefined }> {
  const scope = { ...context, derived: manifestIndex(context, file) };
  const path = await locateManifest(scope, file);
  return { path, manifest: await readManifest(scope, path) };
}

export function contextFor(context: Context, manifest: Manifest): Context {
  if (manifest.home === undefined) return context;
  const root = pathFrom(manifest, manifest.home, context.host.userHome);
  if (root === context.home.root) return context;
  const own = { ...inHome(context, root), isProjectHome: !manifest.isUserConfig };
  refuseForeignFolder(own, manifest);
  return own;
}

/** For a manifest's own home, which is often inside a repository. */
export function hideFromGit({ home }: Context): void {
  const file = join(home.root, ".gitignore");
  if (!existsSync(file)) writeFileSync(file, "*\n");
}

/** A home's folders are ours to clear, so `home: .` must not make one out of a project. */
function refuseForeignFolder({ home }: Context, manifest: Manifest): void {
  if (hasDatabase(home)) return;
  // A home whose making was cut short has no database yet. It has no work folder either.
  const { work: _, ...others } = home;
  const ours = [...Object.values(others).map((path) => relative(home.root, path).split(sep)[0]), "index"];
  const isOurs = (name: string): boolean =>
    ours.includes(name) || /^\.(gitignore|gitkeep|DS_Store)$|\.tmp$/.test(name);
  const foreign = listFolder(home.root).find((name) => !isOurs(name));
  if (foreign === undefined) return;
  const message = `${manifest.foundAt}: home: ${home.root} is not a clyde home, and already holds ${foreign}`;
  throw new ClydeError("conflict", message, { hint: "name a folder of its own, as in `home: .clyde`" });
}
