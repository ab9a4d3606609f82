import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { HomeLayout } from "../context/home-layout.js";
import { unlessMissing } from "../system/files.js";
import { matchingSnapshots, PROJECT_FILE, readProject, type Snapshot } from "./synced-project.js";

export interface KnownProject {
  /** In the home. */
  folder: string;
  stores?: string | undefined;
  /** The last synced, and the one in force if a branch has gone back to it. None if the project is gone. */
  inUse: Snapshot[];
}

/** Every project that has been synced into the home. */
export function knownProjects(home: HomeLayout, folder = home.projects): KnownProject[] {
  const entries = unlessMissing(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  const project =
    entries.some((entry) => entry.isFile() && entry.name === PROJECT_FILE) && readProject(folder);
  if (!project)
    return entries.flatMap((entry) =>
      entry.isDirectory() ? knownProjects(home, join(folder, entry.name)) : [],
    );
  if (!existsSync(project.manifest)) return [{ folder, inUse: [] }];
  const inUse = new Set([...project.snapshots.slice(0, 1), ...matchingSnapshots(folder, project)]);
  return [{ folder, stores: project.stores, inUse: [...inUse] }];
}
