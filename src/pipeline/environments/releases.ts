import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { releaseFolder, sealOf } from "../../environment/environment.js";
import type { Resolution } from "../../package/resolution.js";
import { differenceFrom } from "../../prefix/file-state.js";
import type { FileRecord } from "../../prefix/record.js";
import type { StagedPackage } from "../../prefix/stage/stage-package.js";
import type { StagingArea } from "../../prefix/stage/staging-area.js";
import type { Failure } from "../../system/error.js";
import { inspect, removeTree } from "../../system/files.js";
import { moveFile } from "../../system/move-file.js";
import { type JsonFormat, readVersioned, writeVersioned } from "../../system/versioned-json.js";
import { releaseId } from "./identity.js";

// An unpacked release is a staged package that is kept. Its files are numbered as `files` lists them.

const RELEASE: JsonFormat<{ files: FileRecord[]; folders: string[] }> = {
  label: "unpacked release",
  version: 1,
  isValid: ({ files, folders }) => Array.isArray(files) && Array.isArray(folders),
  remedy: "delete its folder, and it is unpacked again",
};

/** Fetches and unpacks those that are missing or damaged. */
export async function unpackReleases(
  context: Context,
  area: StagingArea,
  resolutions: readonly Resolution[],
): Promise<{ releases: StagedPackage[]; failures: Failure[] }> {
  const releases = resolutions.flatMap((resolution) => readRelease(context, resolution) ?? []);
  const lacking = resolutions.filter((wanted) => !releases.some(({ resolution }) => resolution === wanted));
  if (lacking.length === 0) return { releases, failures: [] };
  const { fetchAndStage } = await import("../fetch-and-stage.js");
  const { staged, errors } = await fetchAndStage(context, area, lacking, true);
  for (const release of staged.values()) releases.push(keep(context, area, release));
  return { releases, failures: [...errors].map(([name, error]) => ({ name, error })) };
}

/** Reads only the files whose size, mode or time gives cause. */
export function isIntact({ host }: Context, file: FileRecord, path: string, sealedAt: number): boolean {
  const stats = inspect(path);
  const isUntouched =
    "size" in file &&
    stats?.size === file.size &&
    (stats.mode & 0o7777) === file.mode &&
    stats.mtimeMs < sealedAt;
  return isUntouched || differenceFrom(file, path, host.platform) === undefined;
}

function readRelease(context: Context, resolution: Resolution): StagedPackage | undefined {
  const folder = releaseFolder(context.home, releaseId(resolution));
  const sealedAt = inspect(sealOf(folder))?.mtimeMs ?? 0;
  const release = readVersioned(sealOf(folder), RELEASE);
  if (!release) return undefined;
  const files = numbered(folder, release.files);
  // An edit in any environment reaches the release, through the hard link.
  const isWhole = files.every(({ record, staged }) => isIntact(context, record, staged, sealedAt));
  return isWhole ? { resolution, files, folders: release.folders } : undefined;
}

function keep({ home }: Context, area: StagingArea, release: StagedPackage): StagedPackage {
  const [draft, folder] = [area.nextPath(), releaseFolder(home, releaseId(release.resolution))];
  const records = release.files.map(({ record }) => record);
  mkdirSync(draft);
  for (const [index, { staged }] of release.files.entries()) moveFile(staged, join(draft, String(index)));
  writeVersioned(sealOf(draft), RELEASE, { files: records, folders: release.folders });
  publish(draft, folder);
  return { ...release, files: numbered(folder, records) };
}

/** Puts a finished folder in its place, by one rename. */
export function publish(draft: string, folder: string): void {
  discard(folder);
  mkdirSync(join(folder, ".."), { recursive: true });
  moveFile(draft, folder);
}

export function discard(folder: string): void {
  removeTree(sealOf(folder));
  removeTree(folder);
}

function numbered(folder: string, records: readonly FileRecord[]): StagedPackage["files"] {
  return records.map((record, index) => ({ record, staged: join(folder, String(index)) }));
}
