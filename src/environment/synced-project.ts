import { readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Context } from "../context/context.js";
import type { HomeLayout } from "../context/home-layout.js";
import { lockfilePathOf } from "../manifest/lockfile/lockfile.js";
import type { Manifest } from "../manifest/manifest.js";
import { platformName } from "../package/platform/platform.js";
import type { VariableValues } from "../shell/variables.js";
import { inspect, unlessMissing } from "../system/files.js";
import { isObject, type JsonFormat, readVersioned } from "../system/versioned-json.js";
import { environmentAt, isBuilt } from "./environment.js";

/** One content of a manifest and its lock that the user has synced, and so trusts. */
export interface Snapshot {
  /** Names its copies of the two files, and its database. */
  id: string;
  environment: string;
  platform: string;
  groups: string[];
  variables: VariableValues;
}

/** What the home knows of a project. */
export interface SyncedProject {
  manifest: string;
  lockfile: string;
  /** The stores that it keeps apart from the user's, if any. */
  stores?: string | undefined;
  /** The last synced first. */
  snapshots: Snapshot[];
}

export const PROJECT_FILE = "project.json";

export const PROJECT_FORMAT: JsonFormat<SyncedProject> = {
  label: "project record",
  version: 1,
  isValid: ({ manifest, lockfile, snapshots }) =>
    typeof manifest === "string" &&
    typeof lockfile === "string" &&
    snapshots.every(
      ({ id, environment, groups, variables }) =>
        /^[\w-]+ \w+$/.test(`${id} ${environment}`) && Array.isArray(groups) && isObject(variables),
    ),
  remedy: "delete it, and run `clyde sync` in the project",
};

/** The manifest's own path, repeated inside the home, since a shell has no built-in that could hash it. */
export function projectFolder({ projects }: HomeLayout, { foundAt }: Pick<Manifest, "foundAt">): string {
  const folder = unlessMissing(() => realpathSync.native(dirname(foundAt))) ?? dirname(foundAt);
  return join(projects, folder.replace(/^(\w):/, "$1"), `${basename(foundAt)}.d`);
}

export function snapshotFiles(folder: string, id: string): Record<"manifest" | "lock" | "database", string> {
  const stem = join(folder, id);
  return { manifest: `${stem}.manifest`, lock: `${stem}.lock`, database: `${stem}.json` };
}

export function readProject(folder: string): SyncedProject | undefined {
  return readVersioned(join(folder, PROJECT_FILE), PROJECT_FORMAT);
}

/** The snapshots of exactly what the two files now hold. */
export function matchingSnapshots(
  folder: string,
  { manifest, lockfile, snapshots }: SyncedProject,
): Snapshot[] {
  const [declared, locked] = [contentOf(manifest), contentOf(lockfile)];
  const holds = (copy: string, content: Buffer): boolean =>
    inspect(copy)?.size === content.length && readFileSync(copy).equals(content);
  return snapshots.filter(({ id }) => {
    const copies = snapshotFiles(folder, id);
    return holds(copies.manifest, declared) && holds(copies.lock, locked);
  });
}

/** The snapshot whose tools apply now. Without one, the project needs a sync. */
export function snapshotInForce({ home, host }: Context, manifest: Manifest): Snapshot | undefined {
  const folder = projectFolder(home, manifest);
  const project = readProject(folder);
  const paths = { manifest: manifest.foundAt, lockfile: lockfilePathOf(manifest) };
  return (project ? matchingSnapshots(folder, { ...project, ...paths }) : []).find(
    ({ environment, platform }) =>
      platform === platformName(host.platform) && isBuilt(environmentAt(home, environment)),
  );
}

/** The snapshot's environment, with the project's own claims and origins as its database. */
export function layoutOf(home: HomeLayout, folder: string, { id, environment }: Snapshot): HomeLayout {
  return { ...environmentAt(home, environment), database: snapshotFiles(folder, id).database };
}

/** A lock that could not be written counts as empty. */
export function contentOf(path: string): Buffer {
  return unlessMissing(() => readFileSync(path)) ?? Buffer.alloc(0);
}
