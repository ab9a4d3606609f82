import type { Context } from "../../context/context.js";
import type { Declaration } from "../../manifest/declaration.js";
import { derivedName } from "../../manifest/derived-name.js";
import { lockfilePathOf } from "../../manifest/lockfile/lockfile.js";
import type { Manifest } from "../../manifest/manifest.js";
import { recoverIfAbandoned } from "../../prefix/home-mutex.js";
import { fileStamp } from "../../system/derived-file.js";
import { ClydeError } from "../../system/error.js";
import type { ApplyOptions, SyncOutcome } from "./apply-manifest.js";
import { contextFor, type ManifestOptions, requireManifest } from "./manifest-context.js";

export type { SyncOutcome };

export interface SyncRequest extends ManifestOptions, ApplyOptions {
  /** A bundle, archive or folder, to take the manifest, lock and assets from. */
  from?: string | undefined;
}

/** Makes the prefix match the manifest, in one transaction. */
export async function sync(outer: Context, options: SyncRequest = {}): Promise<SyncOutcome> {
  if (options.from !== undefined) {
    if (options.file !== undefined)
      throw new ClydeError("usage", "a bundle brings its own manifest", {
        hint: "give --from or --file, not both",
      });
    return (await import("./sync-from-bundle.js")).syncFromBundle(outer, options.from, options);
  }
  const manifest = await requireManifest(outer, options.file);
  const context = contextFor(outer, manifest);
  const name = derivedName("synced", manifest.file);
  const lockfilePath = lockfilePathOf(manifest);
  recoverIfAbandoned(context);
  // A sync that succeeds notes the state that it left, so the next can tell at a glance that nothing has changed.
  const synced = context.derived.read<true>(
    name,
    stateOf(context, manifest, fileStamp(lockfilePath), options),
  );
  if (synced && !options.prune) {
    const lock = { file: lockfilePath, changed: false, changes: [] };
    return { changes: [], failures: [], dryRun: options.dryRun === true, manifest: manifest.foundAt, lock };
  }

  const { applyManifest } = await import("./apply-manifest.js");
  const { declarationOf } = await import("../../manifest/declaration.js");
  const read = async (): Promise<Declaration> =>
    declarationOf(outer, await requireManifest(outer, options.file));
  const onSuccess = ({ manifest, lockStamp }: Declaration): void => {
    if (lockStamp) context.derived.write(name, stateOf(context, manifest, lockStamp, options), true);
  };
  return applyManifest(outer, { command: "sync", read, onSuccess }, options);
}

/** All that the plan of a sync with a complete lock depends on. */
function stateOf(
  { home, host }: Context,
  manifest: Manifest,
  lockStamp: string | undefined,
  { groups = [] }: SyncRequest,
): string {
  return JSON.stringify([
    manifest,
    lockStamp,
    fileStamp(home.database),
    fileStamp(home.storeList),
    host.platform,
    groups,
  ]);
}
