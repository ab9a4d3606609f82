import type { HomeLayout } from "../context/home-layout.js";
import { knownProjects } from "../environment/known-projects.js";
import { layoutOf } from "../environment/synced-project.js";
import { hasDatabase, type Installed, readDatabase } from "./database.js";

/** What the projects that still exist have last synced. */
export function projectPackages(home: HomeLayout): Installed[] {
  return knownProjects(home)
    .flatMap(({ folder, inUse }) => inUse.map((snapshot) => layoutOf(home, folder, snapshot)))
    .filter(hasDatabase)
    .flatMap((layout) => [...readDatabase(layout).packages.values()]);
}
