import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { HomeLayout } from "../context/home-layout.js";
import { projectScripts } from "../shell/project-scripts.js";
import { listFolder, removeTree, writeAtomically } from "../system/files.js";
import { writeVersioned } from "../system/versioned-json.js";
import { environmentAt } from "./environment.js";
import {
  PROJECT_FILE,
  PROJECT_FORMAT,
  type Snapshot,
  type SyncedProject,
  snapshotFiles,
} from "./synced-project.js";

/** An older content is synced again before it counts. The hook compares them in turn, so there must be an end. */
const MOST_SNAPSHOTS = 100;

export function saveCopies(folder: string, { id }: Snapshot, manifest: Buffer, lock: Buffer): void {
  const copies = snapshotFiles(folder, id);
  // A manifest may hold a store's credential.
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(copies.manifest, manifest);
  writeFileSync(copies.lock, lock);
}

/** The record goes last, so that a kill leaves work for the next `exec` rather than a hook that lags behind it. */
export function saveProject(home: HomeLayout, folder: string, project: SyncedProject): void {
  const snapshots = project.snapshots.slice(0, MOST_SNAPSHOTS);
  const choices = snapshots.map(({ id, environment, variables }) => ({
    ...{ id, variables },
    prefix: environmentAt(home, environment).prefix,
  }));
  const scripts = projectScripts(project.lockfile, choices);
  for (const [name, text] of scripts) writeAtomically(join(folder, name), text);
  writeVersioned(join(folder, PROJECT_FILE), PROJECT_FORMAT, { ...project, snapshots });
  const isCurrent = (name: string): boolean =>
    name === PROJECT_FILE || scripts.has(name) || snapshots.some(({ id }) => name.startsWith(`${id}.`));
  for (const name of listFolder(folder)) if (!isCurrent(name)) removeTree(join(folder, name));
}
