import type { Context } from "../../context/context.js";
import type { Declaration } from "../../manifest/declaration.js";
import { derivedName } from "../../manifest/derived-name.js";
import { lockfilePathOf } from "../../manifest/lockfile/lockfile.js";
import type { Manifest } from "../../manifest/manifest.js";
import { parentOf } from "../../package/mapping/relative-path.js";
import { readDatabase } from "../../prefix/database.js";
import { recoverIfAbandoned } from "../../prefix/home/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import { fileStamp } from "../../system/derived-file.js";
import { ClydeError } from "../../system/error.js";
import { isIdle, noteIdle } from "../idle.js";
import { contextFor, type ManifestOptions, requireManifest } from "./manifest-context.js";
import type { ApplyOptions, SyncOutcome } from "./steps/apply-manifest.js";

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
  const inputs = (declared: Manifest, lockStamp: string | undefined): unknown => [
    declared,
    lockStamp,
    options.groups ?? [],
    context.settings.default_groups,
  ];
  if (
    !options.prune &&
    !manifest.project &&
    isIdle(context, name, inputs(manifest, fileStamp(lockfilePath)))
  ) {
    const lock = { file: lockfilePath, changed: false, changes: [] };
    return { changes: [], failures: [], dryRun: options.dryRun === true, manifest: manifest.foundAt, lock };
  }

  const { applyManifest } = await import("./steps/apply-manifest.js");
  const { declarationOf } = await import("../../manifest/declaration.js");
  const read = async (): Promise<Declaration> =>
    declarationOf(outer, await requireManifest(outer, options.file));
  const onSuccess = ({ manifest, lockStamp }: Declaration): void => {
    const files = [...readDatabase(context.home).packages.values()].flatMap(
      (installed) => readRecord(context.home, installed).files,
    );
    const folders = new Set(files.map(({ path }) => `${context.home.prefix}/${parentOf(path)}`));
    if (lockStamp) noteIdle(context, name, inputs(manifest, lockStamp), folders);
  };
  return applyManifest(outer, { command: "sync", read, onSuccess }, options);
}
